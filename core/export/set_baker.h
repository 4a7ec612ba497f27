#pragma once

#include "core/export/actor_baker.h"

namespace understudy {

/// The hands of one actor in one take, for items to hang from.
struct BakedHands {
  std::array<int, 2> nodes{};  ///< In the whole file.
  ActorBaker::HandPlaces places{};
};

/// Adds takes' props and cameras to a model that has their actors.
struct SetBaker {
  std::span<const Take> takes;
  Format format;
  float fps;
  ExportModel& out;
  std::vector<BakedClip>& clips;  ///< One for each take, with curves for each of the model's nodes.
  /// For each take, by actor; or empty, if no item is to hang from a hand.
  std::vector<std::vector<BakedHands>> hands{};

  void add_props(const Progress& progress);
  /// The scene's cameras, and one that follows its cuts.
  void add_cameras();
};

}  // namespace understudy
