"""What the dialog does with each act that the policy has taken up, and after a rejection."""
