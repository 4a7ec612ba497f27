"""Trains the tracker: a PPO policy that makes the simulated body follow a plan."""
