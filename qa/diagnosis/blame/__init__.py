"""Deciding which of three disagreeing columns is wrong, from independent evidence on each."""
