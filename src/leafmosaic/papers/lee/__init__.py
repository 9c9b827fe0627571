"""Lee, Mumford and Huang (2001): dead leaves."""
