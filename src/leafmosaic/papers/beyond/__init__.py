"""Leaves with parts: our answer to the open problem of Lee, Mumford and Huang."""
