"""From the searches' candidates to an n-best with confidences."""
