#include "ui/browser/thumbnail.h"

#include <algorithm>

#include "ui/look/theme.h"

namespace understudy {
namespace {

struct Stroke {
  Joint from;
  Joint to;
  double width;  ///< Metres.
};

constexpr std::array<Stroke, 14> kStrokes = {{{kPelvis, kSpine3, 0.23},
                                              {kLeftShoulder, kRightShoulder, 0.14},
                                              {kSpine3, kHead, 0.09},
                                              {kLeftHip, kLeftKnee, 0.15},
                                              {kLeftKnee, kLeftAnkle, 0.1},
                                              {kLeftAnkle, kLeftFoot, 0.08},
                                              {kRightHip, kRightKnee, 0.15},
                                              {kRightKnee, kRightAnkle, 0.1},
                                              {kRightAnkle, kRightFoot, 0.08},
                                              {kLeftShoulder, kLeftElbow, 0.1},
                                              {kLeftElbow, kLeftWrist, 0.08},
                                              {kRightShoulder, kRightElbow, 0.1},
                                              {kRightElbow, kRightWrist, 0.08},
                                              {kHead, kHead, 0.21}}};

}  // namespace

Pose pose_on_repeat(const Motion& motion, double seconds) {
  constexpr double kHold = 0.3;  // Seconds.
  return sample(motion, std::fmod(seconds, motion.seconds() + kHold));
}

void paint_mannequin(QPainter& painter, const QRectF& box, const Pose& pose, bool seated) {
  constexpr double kShownHeight = 2.3;  // Metres.
  constexpr float kFloorSpacing = 0.5F;
  constexpr float kHighestPelvis = 1.1F;  // Above this the view rises with a jump.
  const Eigen::Matrix3f view = (from_rotation_vector({radians(12), 0, 0}) * yaw(radians(38))).toRotationMatrix();
  const Vec3 origin = at_height(on_floor(pose.root), std::max(pose.root.y() - kHighestPelvis, 0.F));
  const double scale = box.height() / kShownHeight;
  const auto pixel = [&](const Vec3& seen) {
    return QPointF(box.center().x() + scale * seen.x(), box.bottom() - scale * (0.22 + seen.y()));
  };
  const auto seen = [&](const Vec3& point) -> Vec3 { return view * (point - origin); };

  painter.setPen(QPen(theme::kControl.lighter(150), 1.5));
  const Vec2 corner = (on_floor(pose.root) / kFloorSpacing).array().round() * kFloorSpacing;
  for (int x = -2; x <= 2; ++x) {
    for (int z = -2; z <= 2; ++z) painter.drawPoint(pixel(seen(at_height(corner + kFloorSpacing * Vec2(x, z), 0))));
  }
  const QPointF below = pixel(seen(at_height(on_floor(pose.root), 0)));
  painter.setPen(Qt::NoPen);
  painter.setBrush(QColor(0, 0, 0, 70));
  painter.drawEllipse(below, 0.36 * scale, 0.09 * scale);
  if (seated)
    painter.fillRect(QRectF(below - scale * QPointF(0.2, 0.42), scale * QSizeF(0.36, 0.42)),
                     theme::kControl.lighter(150));

  const WorldPose world = forward_kinematics(pose);
  PerJoint<Vec3> joints;
  for (int joint = 0; joint < kJointCount; ++joint) joints[joint] = seen(world.positions[joint]);
  joints[kHead] = seen(world.positions[kHead] + world.rotations[kHead] * Vec3(0, 0.07F, 0.01F));
  const auto nearness = [&](const Stroke& stroke) { return (joints[stroke.from].z() + joints[stroke.to].z()) / 2; };
  std::array strokes = kStrokes;
  std::ranges::sort(strokes, {}, nearness);
  for (const Stroke& stroke : strokes) {
    const int shade = std::clamp(qRound(200 + 190 * (nearness(stroke) - joints[kPelvis].z())), 135, 245);
    const QColor skin(shade, shade - 3, shade - 9);
    painter.setPen(stroke.from == stroke.to ? QPen(Qt::NoPen)
                                            : QPen(skin, stroke.width * scale, Qt::SolidLine, Qt::RoundCap));
    painter.setBrush(skin);
    if (stroke.from == stroke.to)
      painter.drawEllipse(pixel(joints[stroke.to]), stroke.width * scale / 2, stroke.width * scale / 2);
    if (stroke.from != stroke.to) painter.drawLine(pixel(joints[stroke.from]), pixel(joints[stroke.to]));
  }
}

}  // namespace understudy
