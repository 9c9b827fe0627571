"""Where leaves get their colours: photographs, arrays or a built-in law."""
