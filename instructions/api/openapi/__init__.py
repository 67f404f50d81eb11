"""The parts from which the OpenAPI schema is made."""
