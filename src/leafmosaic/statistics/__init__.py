"""Images in, sums that merge out. Nothing here knows what made an image."""
