"""What a talk model's file may hold, as pydantic models."""
