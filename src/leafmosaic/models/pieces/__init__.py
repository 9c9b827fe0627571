"""Images too large to hold, painted and written in pieces that are parts of one exact sample."""
