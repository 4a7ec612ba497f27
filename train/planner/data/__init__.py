"""Makes what the planner learns from: the corpus and keyed motion, cut into windows and paired with prompts."""
