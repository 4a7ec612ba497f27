"""Proximal policy optimisation, with the actor's learning rate steered by the KL divergence."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import torch
from torch import Tensor

from train.tracker.model import Agent
from train.tracker.soap import Soap

DISCOUNT = 0.97
TRACE = 0.9
CLIP = 0.25
MINIBATCH = 2048
EFFORT = 3e-4  # The weight of the mean action's square: offsets that do nothing should fade.
LOST, OUT_OF_TIME = 1, 2


@dataclass
class Batch:
    inputs: Tensor
    forgiveness: Tensor
    means: Tensor
    actions: Tensor
    advantages: Tensor
    returns: Tensor


def advantages_of(rewards: Tensor, values: Tensor, endings: Tensor) -> Tensor:
    """Generalised advantages for [frames, worlds] rewards; `values` has one more frame.

    An episode that only ran out of time is taken to go on as well as it stood.
    """
    following = torch.where(endings == OUT_OF_TIME, values[:-1], values[1:]) * (endings != LOST)
    advantages = (1 - DISCOUNT) * rewards + DISCOUNT * following - values[:-1]
    carried = DISCOUNT * TRACE * (endings == 0)
    for frame in reversed(range(len(rewards) - 1)):
        advantages[frame] += carried[frame] * advantages[frame + 1]
    return advantages


class Learner:
    def __init__(self, agent: Agent, epochs: int) -> None:
        self.agent = agent
        self.epochs = epochs
        self.actor_optimiser = Soap(agent.actor.parameters(), 1e-4)
        self.critic_optimiser = Soap(agent.critic.parameters(), 1e-3)

    @torch.no_grad()
    def _batch(self, rollout: Any, frames: int) -> Batch:
        def tensor(array: Any) -> Tensor:
            return torch.tensor(array.T, device=self.agent.mean.device)

        inputs, forgiveness = self.agent.normalised(tensor(rollout.observations)), tensor(rollout.forgiveness)
        parts = zip(inputs.split(MINIBATCH), forgiveness.split(MINIBATCH), strict=True)
        values = torch.cat([self.agent.value(*part) for part in parts]).view(frames + 1, -1)
        rewards, endings = tensor(rollout.rewards).view(frames, -1), tensor(rollout.endings).view(frames, -1)
        advantages = advantages_of(rewards, values, endings)
        returns = (advantages + values[:-1]).flatten()
        advantages = ((advantages - advantages.mean()) / (advantages.std() + 1e-8)).flatten().clamp(-6, 6)
        return Batch(inputs, forgiveness, tensor(rollout.means), tensor(rollout.actions), advantages, returns)

    def learn(self, rollout: Any, frames: int, noise: float, wanted_kl: float) -> dict[str, float]:
        batch = self._batch(rollout, frames)
        kl = value_loss = torch.zeros(())
        for epoch in range(self.epochs):
            for rows in torch.randperm(len(batch.returns), device=batch.returns.device).split(MINIBATCH):
                inputs, actions, old_means = batch.inputs[rows], batch.actions[rows], batch.means[rows]
                means = torch.lerp(old_means, self.agent.action(inputs), self.agent.effective(inputs))
                ratio = (
                    (((actions - old_means).square() - (actions - means).square()).sum(1) / (2 * noise**2))
                    .clamp(max=2)
                    .exp()
                )
                advantages = batch.advantages[rows]
                gain = torch.minimum(ratio * advantages, ratio.clamp(1 - CLIP, 1 + CLIP) * advantages).mean()
                loss = EFFORT * means.square().sum(1).mean() - gain
                if epoch == 0:  # The critic gains little from seeing a sample twice.
                    value_loss = (
                        (self.agent.value(inputs, batch.forgiveness[rows]) - batch.returns[rows]).square().mean()
                    )
                    loss = loss + 25 * value_loss
                torch.autograd.backward(loss)
                self.actor_optimiser.step()
                if epoch == 0:
                    self.critic_optimiser.step()
                kl = (means.detach() - old_means).square().sum(1).mean() / (2 * noise**2)
        steer = min(1.15, max(0.7, (wanted_kl / (float(kl) + 1e-9)) ** 0.2))
        self.actor_optimiser.rate = min(3e-3, max(1e-6, self.actor_optimiser.rate * steer))
        return {"kl": float(kl), "value_error": float(value_loss.detach()) ** 0.5, "rate": self.actor_optimiser.rate}
