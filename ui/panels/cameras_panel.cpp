#include "ui/panels/cameras_panel.h"

#include <QSettings>
#include <QVBoxLayout>

#include "core/base/words.h"
#include "core/take/cameras.h"
#include "ui/look/widgets.h"
#include "ui/session/take_edits.h"

namespace understudy {
namespace {

bool has_camera_named(const std::vector<SceneCamera>& cameras, const std::string& name) {
  return std::ranges::any_of(cameras,
                             [&](const SceneCamera& camera) { return lowercase(camera.name) == lowercase(name); });
}

}  // namespace

CamerasPanel::CamerasPanel(Session& session, Viewport& viewport)
    : session_(session),
      viewport_(viewport),
      list_(new QListWidget),
      lens_(number_field(kShortestLens, kLongestLens, 0, "mm")),
      follow_(new QCheckBox("Follows the actor")),
      delete_(push_button("Delete camera", "Remove the selected camera", [this] {
        std::vector<SceneCamera> cameras = session_.take().scene.cameras;
        std::erase_if(cameras,
                      [this](const SceneCamera& camera) { return camera.name == session_.viewfinder().camera; });
        set_cameras(session_, std::move(cameras), "Delete camera");
      })) {
  list_->setObjectName("cameras");
  list_->setToolTip("Pictures and videos are taken with the selected camera. Double click to rename it.");
  list_->setMinimumHeight(48);
  connect(list_, &QListWidget::currentRowChanged, this,
          [this](int row) { choose(row > 0 ? session_.take().scene.cameras[row - 1].name : ""); });
  connect(list_, &QListWidget::itemChanged, this,
          [this](QListWidgetItem* item) { rename(list_->row(item), item->text()); });
  lens_->setObjectName("lens");
  lens_->setToolTip("Focal length, on film 36 mm wide");
  connect(lens_, &QDoubleSpinBox::valueChanged, this, [this](double value) { set_lens(static_cast<float>(value)); });
  follow_->setObjectName("camera follows");
  follow_->setFocusPolicy(Qt::TabFocus);
  connect(follow_, &QCheckBox::clicked, this, [this](bool on) { set_follow(on); });

  Viewfinder remembered = session.viewfinder();
  for (std::size_t side = 0; side < 2; ++side) {
    const QString name = side == 0 ? "width" : "height";
    const auto even = [](int pixels) {
      return std::clamp(pixels, kSmallestPicture, kLargestPicture) / 2 * 2;
    };  // As video needs.
    remembered.size[side] = even(QSettings().value("picture/" + name, remembered.size[side]).toInt());
    size_[side] = number_field(kSmallestPicture, kLargestPicture, 0, "px");
    size_[side]->setObjectName("picture " + name);
    size_[side]->setSingleStep(2);
    connect(size_[side], &QDoubleSpinBox::valueChanged, this, [this, side, name, even](double pixels) {
      Viewfinder viewfinder = session_.viewfinder();
      viewfinder.size[side] = even(static_cast<int>(pixels));
      QSettings().setValue("picture/" + name, viewfinder.size[side]);
      session_.set_viewfinder(viewfinder);
    });
  }
  session.set_viewfinder(remembered);

  auto* column = new QVBoxLayout(this);
  column->setSpacing(4);
  column->addWidget(list_);
  column->addLayout(
      row_of({push_button("Save view", "Keep the present view as a camera", [this] { save_view(); }), delete_}));
  column->addLayout(row_of({faint_label("Lens"), lens_, follow_}));
  column->addLayout(row_of({faint_label("Picture"), size_[0], size_[1]}));
  session.watch(Session::kTakes, [this] { refresh(); });
}

void CamerasPanel::choose(const std::string& name) {
  Viewfinder viewfinder = session_.viewfinder();
  viewfinder.camera = name;
  session_.set_viewfinder(viewfinder);
}

void CamerasPanel::save_view() {
  std::vector<SceneCamera> cameras = session_.take().scene.cameras;
  if (cameras.size() >= kMostCameras)
    return session_.notice("A take holds " + std::to_string(kMostCameras) + " cameras at most.");
  SceneCamera camera = viewport_.saved_camera();
  for (int number = 1; number == 1 || has_camera_named(cameras, camera.name); ++number)
    camera.name = "Camera " + std::to_string(number);
  cameras.push_back(camera);
  set_cameras(session_, std::move(cameras), "Add camera");
  choose(camera.name);
}

void CamerasPanel::rename(int row, const QString& name) {
  const std::string wanted = name.simplified().toStdString();
  std::vector<SceneCamera> cameras = session_.take().scene.cameras;
  cameras[row - 1].name.clear();
  if (wanted.empty() || wanted.size() > kLongestCameraName || has_camera_named(cameras, wanted)) {
    session_.notice("A camera needs a short name of its own.");
    return refresh();
  }
  cameras[row - 1].name = wanted;
  set_cameras(session_, std::move(cameras), "Rename camera");
  choose(wanted);
}

void CamerasPanel::change_chosen(const std::function<void(SceneCamera&)>& change) {
  std::vector<SceneCamera> cameras = session_.take().scene.cameras;
  change(*std::ranges::find(cameras, session_.viewfinder().camera, &SceneCamera::name));
  set_cameras(session_, std::move(cameras), "Change camera");
}

void CamerasPanel::set_lens(float focal_length) {
  if (session_.chosen_camera() != nullptr)
    return change_chosen([=](SceneCamera& camera) { camera.focal_length = focal_length; });
  Camera camera = viewport_.camera();
  camera.field_of_view = vertical_field_of_view(focal_length, session_.viewfinder().aspect());
  viewport_.set_camera(camera);
}

void CamerasPanel::set_follow(bool on) {
  const Vec3 actor = followed_point(session_.take().motion, session_.frame() / static_cast<double>(kTakeFps));
  change_chosen([&](SceneCamera& camera) {  // The view at the playhead stays.
    camera.follow = on;
    for (Vec3* point : {&camera.position, &camera.look_at}) *point += on ? Vec3(-actor) : actor;
  });
}

// Items are reused, because this also runs from within their own signals.
void CamerasPanel::refresh() {
  const std::vector<SceneCamera>& cameras = session_.take().scene.cameras;
  const SceneCamera* chosen = session_.chosen_camera();
  const int count = static_cast<int>(cameras.size()) + 1;
  const QSignalBlocker quiet(list_);
  while (list_->count() > count) delete list_->takeItem(count);
  while (list_->count() < count) list_->addItem("Viewport");
  for (int row = 1; row < count; ++row) {
    list_->item(row)->setFlags(list_->item(row)->flags() | Qt::ItemIsEditable);
    list_->item(row)->setText(to_qt(cameras[row - 1].name));
  }
  list_->setCurrentRow(chosen == nullptr ? 0 : static_cast<int>(chosen - cameras.data()) + 1);
  show_value(*lens_, viewport_.saved_camera().focal_length);
  follow_->setChecked(viewport_.saved_camera().follow);
  for (QWidget* widget : std::initializer_list<QWidget*>{follow_, delete_}) widget->setEnabled(chosen != nullptr);
  for (std::size_t side = 0; side < 2; ++side) show_value(*size_[side], session_.viewfinder().size[side]);
}

}  // namespace understudy
