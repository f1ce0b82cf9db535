"""What may be said in reply to the dialog's own questions."""
