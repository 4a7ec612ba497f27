#include "ui/panels/keys_panel.h"

#include <QVBoxLayout>
#include <Qt>

#include "core/take/posing.h"
#include "ui/look/widgets.h"
#include "ui/panels/pose_panel.h"
#include "ui/session/take_edits.h"

namespace understudy {

KeysPanel::KeysPanel(Session& session, const std::function<void()>& refine, const std::function<void()>& pose_from_file)
    : session_(session),
      list_(new QListWidget),
      empty_(faint_label("No keys.\n\nScrub to a moment, choose Pose or Pin, and drag a joint to where it should be.")),
      path_(faint_label()),
      clear_path_(push_button("Clear path", "Remove the path", [this] { set_path(session_, {}, "Delete path"); })) {
  list_->setObjectName("keys");
  empty_->setWordWrap(true);
  empty_->setAlignment(Qt::AlignCenter);
  list_->setLayout(row_of({empty_}));
  connect(list_, &QListWidget::itemClicked, this, [this](QListWidgetItem* item) { show_key(list_->row(item)); });
  QPushButton* remove =
      push_button("Delete key", "Remove the selected key", [this] { delete_key(list_->currentRow()); });
  remove->setEnabled(false);
  connect(list_, &QListWidget::currentRowChanged, remove, [remove](int row) { remove->setEnabled(row >= 0); });
  QPushButton* start =
      push_button("Refine", "Make a new take that passes through the keys and follows the path", refine);
  start->setProperty("primary", true);

  auto* column = new QVBoxLayout(this);
  column->addWidget(list_);
  column->addWidget(new PosePanel(session, pose_from_file));
  column->addLayout(row_of({path_, clear_path_}));
  column->addLayout(row_of({remove, start}));
  session.notifier.watch(Notifier::kTakes, [this] { refresh(); });
}

void KeysPanel::show_key(std::size_t row) {
  const Scene& scene = session_.project.take().scene;
  session_.transport.seek(row < scene.keys.size() ? frame_of(scene.keys[row])
                                                  : frame_of(scene.poses[row - scene.keys.size()]));
}

void KeysPanel::delete_key(std::size_t row) {
  const Scene& scene = session_.project.take().scene;
  const auto without = [](auto keys, std::size_t index) {
    keys.erase(keys.begin() + static_cast<std::ptrdiff_t>(index));
    return keys;
  };
  if (row < scene.keys.size()) return set_keys(session_, without(scene.keys, row), "Delete key");
  set_pose_keys(session_, without(scene.poses, row - scene.keys.size()), "Delete key");
}

void KeysPanel::refresh() {
  const Take& take = session_.project.take();
  list_->clear();
  const auto add_row = [&](float at, const QString& name, const std::function<float()>& miss) {
    const QString off =
        key_frame(at) < take.frames() ? QString(",  %1 cm off").arg(100 * miss(), 0, 'f', 1) : QString();
    list_->addItem(clock_text(at, 2) + "   " + name + off);
  };
  for (const Key& key : take.scene.keys)
    add_row(key.at, as_title(joint_name(key.joint)), [&] { return key_miss(take, key); });
  for (const PoseKey& key : take.scene.poses)
    add_row(key.at, "Pose", [&] { return pose_miss(sample(take.motion, key.at), key); });
  empty_->setVisible(list_->count() == 0);
  const std::vector<Vec2>& path = take.scene.path;
  float length = 0;
  for (std::size_t i = 1; i < path.size(); ++i) length += (path[i] - path[i - 1]).norm();
  path_->setText(path.empty() ? "No path" : QString("Path of %1 m").arg(length, 0, 'f', 1));
  clear_path_->setEnabled(!path.empty());
}

}  // namespace understudy
