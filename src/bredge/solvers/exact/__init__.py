"""One realisation: where its articulation points and bredges are."""
