"""Routes among one-way and two-way streets, or where a length depends on the direction."""
