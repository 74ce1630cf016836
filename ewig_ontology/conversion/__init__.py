"""Conversions between EWIG, PREMIS and other models."""
