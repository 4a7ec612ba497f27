#pragma once

#include <cmath>

#include "ui/session/transport.h"

namespace understudy {

/// What pictures and videos are taken with.
class Viewfinder {
 public:
  Viewfinder(const OpenProject& project, const Transport& transport, const Notifier& notifier)
      : project_(project), transport_(transport), notifier_(notifier) {}

  /// One of the take's cameras, or with no name the viewport's own.
  void look_through(std::string camera);
  /// Lets the take's cuts, if it has any, choose the camera.
  void follow_cuts();
  void set_size(const std::array<int, 2>& pixels);
  void set_rate(float fps);

  /// The take's camera that is looked through at the playhead; null for the viewport's own.
  [[nodiscard]] const SceneCamera* camera() const;
  [[nodiscard]] bool follows_cuts() const { return cuts_; }
  /// Pixels.
  [[nodiscard]] const std::array<int, 2>& size() const { return size_; }
  [[nodiscard]] float aspect() const { return static_cast<float>(size_[0]) / static_cast<float>(size_[1]); }
  /// Frames a second of exports, in which the window counts frames.
  [[nodiscard]] float rate() const { return rate_; }
  /// The number that a frame of the take has at that rate.
  [[nodiscard]] int counted(int frame) const { return static_cast<int>(std::lround(frame * double{rate_} / kTakeFps)); }

 private:
  void notify() const { notifier_.notify(Notifier::kTakes | Notifier::kFrame); }

  const OpenProject& project_;
  const Transport& transport_;
  const Notifier& notifier_;
  std::string camera_;
  bool cuts_ = false;
  std::array<int, 2> size_{1280, 720};
  float rate_ = kTakeFps;
};

}  // namespace understudy
