"""Trainers for the planner and the tracker."""
