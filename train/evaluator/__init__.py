"""A contrastive text and motion model that judges the planner. The product never loads it."""
