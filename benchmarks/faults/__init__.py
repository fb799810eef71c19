"""Faults put into sound years, and repairs judged against the undamaged truth."""
