#pragma once

#include "core/acting/repertoire.h"
#include "core/base/progress.h"
#include "core/planner/windows.h"
#include "core/refine/draft_example.h"
#include "core/refine/draft_hold.h"
#include "core/refine/rehearsal.h"
#include "core/refine/settings.h"

namespace understudy {

/// Samples plans for one passage from the diffusion model, with whichever of the four methods are on.
class PassageSampler {
 public:
  /// The arguments must outlive this.
  PassageSampler(const Passage& passage, const RefineSettings& settings, Repertoire& repertoire,
                 const Rehearsal& rehearsal);

  /// A track that continues the passage's past and reaches beyond its horizon.
  [[nodiscard]] Matrix sample(std::uint64_t seed, const Progress& progress);

 private:
  /// A first sample, in which each window is conditioned on what the one before it has just predicted. Those
  /// conditions then stay, which makes the sampler a differentiable function of its noise.
  [[nodiscard]] Matrix lay_out(const Matrix& noise);
  void condition(int window, const Matrix& track);
  [[nodiscard]] std::vector<Target> targets_from(int start) const;
  [[nodiscard]] Reward reward_for(const Matrix& track) const;
  void continue_history(Matrix& track) const;
  void control_root(Matrix& track) const;
  void project(Matrix& track) const;

  const Passage& passage_;
  const RefineSettings& settings_;
  Repertoire& repertoire_;
  const Rehearsal& rehearsal_;
  Pins pins_;
  Matrix prefix_;
  Stance start_;
  Windows windows_;
  DraftHold hold_;
  DraftExample example_;
  DistanceField props_;
};

}  // namespace understudy
