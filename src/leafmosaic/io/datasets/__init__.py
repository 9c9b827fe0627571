"""The papers' real images, and the summaries that stand in for them."""
