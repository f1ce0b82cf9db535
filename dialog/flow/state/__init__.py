"""What a conversation holds between turns: a stack of frames, and a little memory."""
