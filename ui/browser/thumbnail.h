#pragma once

#include <QPainter>

#include "core/motion/motion.h"

namespace understudy {

/// The pose of a motion that is played over and over, with a short hold at its end. It must have frames.
[[nodiscard]] Pose pose_on_repeat(const Motion& motion, double seconds);

/// Draws a pose as a small mannequin, from three quarters, over a floor that shows its travel.
void paint_mannequin(QPainter& painter, const QRectF& box, const Pose& pose, bool seated);

}  // namespace understudy
