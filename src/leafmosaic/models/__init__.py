"""Parameters and a random stream in, an image and its labels out."""
