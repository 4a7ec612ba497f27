#include "ui/panels/cameras_panel.h"

#include <QSettings>
#include <QVBoxLayout>

#include "core/take/cameras.h"
#include "ui/look/widgets.h"
#include "ui/session/cast_edits.h"
#include "ui/session/shot_edits.h"

namespace understudy {

CamerasPanel::CamerasPanel(Session& session, Viewport& viewport)
    : session_(session),
      viewport_(viewport),
      list_(new QListWidget),
      lens_(number_field(kShortestLens, kLongestLens, 0, "mm")),
      follow_(new QCheckBox("Follows")),
      track_(new QCheckBox("Tracks")),
      subject_(new QComboBox),
      delete_(push_button("Delete camera", "Remove the selected camera", [this] { delete_camera(session_); })),
      key_(push_button("Key camera", "Once a camera has a key, reframing it at any other frame adds one",
                       [this] { toggle_key(); })),
      cut_(push_button("Cut here", "From the playhead on, the video shows the selected camera", [this] {
        if (const SceneCamera* chosen = session_.viewfinder.camera())
          cut_to(session_, std::string(chosen->name), session_.transport.frame());
      })) {
  list_->setObjectName("cameras");
  list_->setToolTip("Pictures and videos are taken with the selected camera. Double click to rename it.");
  list_->setMinimumHeight(48);
  list_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
  lens_->setObjectName("lens");
  lens_->setToolTip("Focal length, on film 36 mm wide");
  follow_->setObjectName("camera follows");
  follow_->setToolTip("It travels with the actor");
  track_->setObjectName("camera tracks");
  track_->setToolTip("It turns to keep the actor in the middle");
  subject_->setObjectName("camera actor");
  subject_->setToolTip("Whom it follows or tracks");
  subject_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  for (QWidget* widget : std::initializer_list<QWidget*>{follow_, track_, subject_})
    widget->setFocusPolicy(Qt::TabFocus);
  connect_fields();
  add_size_fields();

  QPushButton* save = push_button("Save view", "Keep the present view as a camera",
                                  [this] { add_camera(session_, viewport_.saved_camera()); });
  auto* column = new QVBoxLayout(this);
  column->setSpacing(4);
  column->addWidget(list_, 1);
  column->addLayout(row_of({save, delete_}));
  column->addLayout(row_of({key_, cut_}));
  column->addLayout(row_of({follow_, track_, subject_}));
  column->addLayout(row_of({faint_label("Lens"), lens_, faint_label("Size"), size_[0], size_[1]}));
  session.notifier.watch(Notifier::kTakes, [this] { refresh(); });
  session.notifier.watch(Notifier::kFrame, [this] {
    if (session_.viewfinder.camera() != nullptr) show_chosen();
  });
}

void CamerasPanel::connect_fields() {
  connect(list_, &QListWidget::currentRowChanged, this, [this](int row) { choose(row); });
  connect(list_, &QListWidget::itemChanged, this, [this](QListWidgetItem* item) {
    const std::string old = session_.project.take().scene.cameras[list_->row(item) - 1].name;
    rename_camera(session_, old, item->text().simplified().toStdString());
    refresh();
  });
  connect(lens_, &QDoubleSpinBox::valueChanged, this, [this](double value) { set_lens(static_cast<float>(value)); });
  connect(follow_, &QCheckBox::clicked, this, [this](bool on) { set_camera_follows(session_, on); });
  connect(track_, &QCheckBox::clicked, this, [this](bool on) {
    change_camera(session_, "Change camera", [on](SceneCamera& camera) { camera.track = on; });
  });
  connect(subject_, &QComboBox::activated, this, [this](int actor) {
    const std::string name = actor == session_.project.actor() ? "" : name_of(session_, actor);
    change_camera(session_, "Change camera", [&name](SceneCamera& camera) { camera.actor = name; });
  });
}

void CamerasPanel::add_size_fields() {
  std::array<int, 2> remembered = session_.viewfinder.size();
  for (std::size_t side = 0; side < 2; ++side) {
    const QString name = side == 0 ? "width" : "height";
    // As video needs.
    const auto even = [](int pixels) { return std::clamp(pixels, kSmallestPicture, kLargestPicture) / 2 * 2; };
    remembered[side] = even(QSettings().value("picture/" + name, remembered[side]).toInt());
    size_[side] = number_field(kSmallestPicture, kLargestPicture, 0, {});
    size_[side]->setObjectName("picture " + name);
    size_[side]->setToolTip("The picture's " + name + " in pixels");
    size_[side]->setSingleStep(2);
    connect(size_[side], &QDoubleSpinBox::valueChanged, this, [this, side, name, even](double pixels) {
      std::array<int, 2> chosen = session_.viewfinder.size();
      chosen[side] = even(static_cast<int>(pixels));
      QSettings().setValue("picture/" + name, chosen[side]);
      session_.viewfinder.set_size(chosen);
    });
  }
  session_.viewfinder.set_size(remembered);
}

void CamerasPanel::choose(int row) {
  const std::vector<SceneCamera>& cameras = session_.project.take().scene.cameras;
  if (row > std::ssize(cameras)) return session_.viewfinder.follow_cuts();
  session_.viewfinder.look_through(row > 0 ? cameras[row - 1].name : "");
}

void CamerasPanel::set_lens(float focal_length) {
  Camera camera = viewport_.camera();
  camera.field_of_view = vertical_field_of_view(focal_length, session_.viewfinder.aspect());
  if (session_.viewfinder.camera() == nullptr) return viewport_.set_camera(camera);
  frame_camera(session_, camera, false, "Change camera");
}

void CamerasPanel::toggle_key() {
  if (camera_key_now(session_)) return delete_camera_key(session_);
  frame_camera(session_, viewport_.camera(), true, "Key camera");
}

// Items are reused, because this also runs from within their own signals.
void CamerasPanel::refresh() {
  const std::vector<SceneCamera>& cameras = session_.project.take().scene.cameras;
  const SceneCamera* chosen = session_.viewfinder.camera();
  const int saved = static_cast<int>(cameras.size());
  const int count = saved + (session_.project.take().scene.cuts.empty() ? 1 : 2);
  const QSignalBlocker quiet(list_);
  while (list_->count() > count) delete list_->takeItem(count);
  while (list_->count() < count) list_->addItem("Viewport");
  for (int row = 1; row < count; ++row) {
    list_->item(row)->setFlags(list_->item(row)->flags().setFlag(Qt::ItemIsEditable, row <= saved));
    list_->item(row)->setText(row <= saved ? to_qt(cameras[row - 1].name) : "The cuts");
  }
  const int own = chosen == nullptr ? 0 : static_cast<int>(chosen - cameras.data()) + 1;
  list_->setCurrentRow(own > 0 && session_.viewfinder.follows_cuts() ? saved + 1 : own);
  subject_->clear();
  for (int actor = 0; actor < session_.project.cast_size(); ++actor) subject_->addItem(to_qt(name_of(session_, actor)));
  for (QWidget* widget : std::initializer_list<QWidget*>{follow_, track_, subject_, delete_, key_, cut_})
    widget->setEnabled(chosen != nullptr);
  if (session_.viewfinder.follows_cuts()) cut_->setEnabled(false);
  for (std::size_t side = 0; side < 2; ++side) show_value(*size_[side], session_.viewfinder.size()[side]);
  show_chosen();
}

void CamerasPanel::show_chosen() {
  const SceneCamera camera = viewport_.saved_camera();
  show_value(*lens_, focal_length_for(viewport_.camera().field_of_view, session_.viewfinder.aspect()));
  follow_->setChecked(camera.follow);
  track_->setChecked(camera.track);
  subject_->setCurrentIndex(
      session_.project.slot_of(find_actor(session_.project.take().scene, camera.actor).value_or(0)));
  key_->setText(camera_key_now(session_) ? "Delete key" : "Key camera");
}

}  // namespace understudy
