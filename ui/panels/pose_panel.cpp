#include "ui/panels/pose_panel.h"

#include <QGridLayout>

#include "core/scene/limits.h"
#include "core/take/posing.h"
#include "ui/look/widgets.h"
#include "ui/session/pose_edits.h"

namespace understudy {

PosePanel::PosePanel(Session& session, const std::function<void()>& from_file)
    : session_(session), joint_(new QComboBox), hold_(number_field(0, kLongestSeconds, 2, "s")) {
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins(0, 0, 0, 0);
  grid->setSpacing(4);
  joint_->setObjectName("joint");
  joint_->setFocusPolicy(Qt::TabFocus);
  for (int joint = 0; joint < kJointCount; ++joint) joint_->addItem(as_title(joint_name(joint)));
  connect(joint_, &QComboBox::activated, this,
          [this](int joint) { session_.selection.select_joint(static_cast<Joint>(joint)); });
  hold_->setObjectName("hold");
  hold_->setToolTip("How long the keyed pose is held");
  connect(hold_, &QDoubleSpinBox::valueChanged, this, [this](double seconds) {
    change_pose_key(session_, "Hold key", [seconds](PoseKey& key) { key.hold = static_cast<float>(seconds); });
  });
  grid->addWidget(joint_, 0, 0, 1, 2);
  grid->addWidget(faint_label("Hold"), 0, 2, Qt::AlignRight);
  grid->addWidget(hold_, 0, 3);
  grid->addWidget(faint_label("Position"), 1, 0);
  grid->addWidget(faint_label("Rotation"), 2, 0);
  for (int axis = 0; axis < 3; ++axis) {
    position_[axis] = number_field(-kFarthestMetres, kFarthestMetres, 2, "m");
    position_[axis]->setObjectName(QString("joint ") + "XYZ"[axis]);
    connect(position_[axis], &QDoubleSpinBox::valueChanged, this,
            [this, axis](double value) { move_joint(axis, static_cast<float>(value)); });
    rotation_[axis] = number_field(-180, 180, 0, "°");
    rotation_[axis]->setObjectName(QString("turn ") + "XYZ"[axis]);
    rotation_[axis]->setToolTip("The joint's turn from the T-pose, as its axis times its angle");
    connect(rotation_[axis], &QDoubleSpinBox::valueChanged, this,
            [this, axis](double value) { turn_joint(axis, radians(static_cast<float>(value))); });
    grid->addWidget(position_[axis], 1, axis + 1);
    grid->addWidget(rotation_[axis], 2, axis + 1);
    grid->setColumnStretch(axis + 1, 1);
  }
  set_tab_order({hold_, position_[0], position_[1], position_[2], rotation_[0], rotation_[1], rotation_[2]});
  QHBoxLayout* parts = row_of({});
  for (const KeyedPart part : kKeyedParts) {
    auto* box = new QCheckBox(as_title(keyed_part_name(part)).replace("Left", "L").replace("Right", "R"));
    box->setObjectName("key " + to_qt(keyed_part_name(part)));
    box->setToolTip("Whether the key at the playhead covers this part");
    box->setFocusPolicy(Qt::TabFocus);
    connect(box, &QCheckBox::clicked, this, [this, part](bool on) { key_part(part, on); });
    parts_.emplace_back(part, box);
    parts->addWidget(box);
  }
  grid->addLayout(parts, 3, 0, 1, 4);

  QHBoxLayout* commands = row_of({});
  const auto add = [&](const QString& text, const QString& tip, const std::function<void()>& run) {
    QPushButton* button = push_button(text, tip, run);
    button->setObjectName(text + " pose");
    button->setStyleSheet("QPushButton { padding: 4px 2px; }");
    commands->addWidget(button);
  };
  add("Key", "Key the whole pose at the playhead",
      [this] { key_pose(session_, keyed_pose(session_), kKeyedBody, "Key pose"); });
  add("Copy", "Remember the pose at the playhead", [this] { copied_ = keyed_pose(session_); });
  add("Paste", "Key the copied pose here", [this] {
    copied_ ? adopt_pose(session_, *copied_, "Paste pose") : session_.notifier.notice("Copy a pose first.");
  });
  add("Mirror", "Exchange left and right",
      [this] { adopt_pose(session_, mirrored(keyed_pose(session_)), "Mirror pose"); });
  add("File…", "Key a pose from a motion file", from_file);
  grid->addLayout(commands, 4, 0, 1, 4);
  session.notifier.watch(Notifier::kTakes, [this] { refresh(); });
  session.notifier.watch(Notifier::kFrame, [this] {
    if (session_.transport.paused()) refresh();
  });
}

void PosePanel::move_joint(int axis, float metres) {
  Pose pose = keyed_pose(session_);
  Vec3 goal = forward_kinematics(pose).positions[session_.selection.joint()];
  goal[axis] = metres;
  const unsigned parts = pull_joint(pose, session_.selection.joint(), goal);
  key_pose(session_, pose, parts, "Pose");
}

void PosePanel::turn_joint(int axis, float angle) {
  Pose pose = keyed_pose(session_);
  Quat& rotation = pose.rotations[session_.selection.joint()];
  Vec3 turn = rotation_vector(rotation);
  turn[axis] = angle;
  rotation = from_rotation_vector(turn);
  key_pose(session_, pose, keyed_part_of(session_.selection.joint()), "Pose");
}

void PosePanel::key_part(KeyedPart part, bool on) {
  if (on) return key_pose(session_, keyed_pose(session_), part, "Key pose");
  change_pose_key(session_, "Unkey part", [part](PoseKey& key) { key.parts &= ~static_cast<unsigned>(part); });
}

void PosePanel::refresh() {
  const Joint joint = session_.selection.joint();
  const Pose pose = keyed_pose(session_);
  const Vec3 position = forward_kinematics(pose).positions[joint];
  joint_->setCurrentIndex(joint);
  for (int axis = 0; axis < 3; ++axis) {
    show_value(*position_[axis], position[axis]);
    show_value(*rotation_[axis], degrees(rotation_vector(pose.rotations[joint])[axis]));
  }
  const PoseKey* key = pose_key_now(session_);
  hold_->setEnabled(key != nullptr);
  show_value(*hold_, key != nullptr ? key->hold : 0);
  for (const auto& [part, box] : parts_) box->setChecked(key != nullptr && (key->parts & part) != 0);
}

}  // namespace understudy
