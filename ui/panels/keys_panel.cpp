#include "ui/panels/keys_panel.h"

#include <QVBoxLayout>
#include <Qt>

#include "ui/look/widgets.h"
#include "ui/session/take_edits.h"

namespace understudy {

KeysPanel::KeysPanel(Session& session, const std::function<void()>& refine)
    : session_(session),
      list_(new QListWidget),
      empty_(faint_label("No keys.\n\nScrub to a moment, choose Pin, and drag a joint to where it should be.")),
      path_(faint_label()),
      clear_path_(push_button("Clear path", "Remove the path", [this] { set_path(session_, {}, "Delete path"); })) {
  list_->setObjectName("keys");
  empty_->setWordWrap(true);
  empty_->setAlignment(Qt::AlignCenter);
  list_->setLayout(row_of({empty_}));
  connect(list_, &QListWidget::itemClicked, this,
          [this](QListWidgetItem* item) { session_.seek(frame_of(session_.take().scene.keys[list_->row(item)])); });
  QPushButton* remove = push_button("Delete key", "Remove the selected key", [this] {
    std::vector<Key> keys = session_.take().scene.keys;
    keys.erase(keys.begin() + list_->currentRow());
    set_keys(session_, std::move(keys), "Delete key");
  });
  remove->setEnabled(false);
  connect(list_, &QListWidget::currentRowChanged, remove, [remove](int row) { remove->setEnabled(row >= 0); });
  QPushButton* start =
      push_button("Refine", "Make a new take that passes through the keys and follows the path", refine);
  start->setProperty("primary", true);

  auto* column = new QVBoxLayout(this);
  column->addWidget(list_);
  column->addLayout(row_of({path_, clear_path_}));
  column->addLayout(row_of({remove, start}));
  session.watch(Session::kTakes, [this] { refresh(); });
}

void KeysPanel::refresh() {
  const Take& take = session_.take();
  list_->clear();
  for (const Key& key : take.scene.keys) {
    QString text = clock_text(key.at, 2) + "   " + as_title(joint_name(key.joint));
    if (frame_of(key) < take.frames()) text += QString(",  %1 cm off").arg(100 * key_miss(take, key), 0, 'f', 1);
    list_->addItem(text);
  }
  empty_->setVisible(take.scene.keys.empty());
  const std::vector<Vec2>& path = take.scene.path;
  float length = 0;
  for (std::size_t i = 1; i < path.size(); ++i) length += (path[i] - path[i - 1]).norm();
  path_->setText(path.empty() ? "No path" : QString("Path of %1 m").arg(length, 0, 'f', 1));
  clear_path_->setEnabled(!path.empty());
}

}  // namespace understudy
