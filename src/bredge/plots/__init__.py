"""Stage 4: figures from tables. No physics is computed here."""
