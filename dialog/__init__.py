"""Talk models, and the conversations that follow them."""
