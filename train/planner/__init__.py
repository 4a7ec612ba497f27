"""Trains the diffusion planner: `python -m train.planner --data FOLDER`."""
