#include <QActionGroup>
#include <QMenuBar>
#include <QSettings>
#include <QToolButton>

#include "ui/look/widgets.h"
#include "ui/main_window.h"

namespace understudy {

void MainWindow::build_view_menu(QToolBar& bar) {
  QMenu& menu = *menuBar()->addMenu("&View");
  bar.addSeparator();
  build_overlays(menu, bar);
  menu.addSeparator();
  follow_ = add_switch(menu, "Follow", {"Shift+F"}, true, [this](bool on) { viewport_->set_follow(on); });
  put_on_bar(bar, follow_, "Keep the camera on the actor");
  add_command(menu, "Frame the actor", {"F"}, [this] { viewport_->frame_scene(); });
  add_command(menu, "Leave the camera", {"0"}, [this] { viewport_->set_camera(viewport_->camera()); });
  QAction* cuts = add_command(menu, "Follow the cuts", {"Shift+C"}, [this] { session_.viewfinder.follow_cuts(); });
  session_.notifier.watch(Notifier::kTakes,
                          [this, cuts] { cuts->setEnabled(!session_.project.take().scene.cuts.empty()); });
  menu.addSeparator();
  build_ruler_choices(menu);
  menu.addSeparator();
  add_switch(menu, "Panels", {"F9"}, true, [this](bool on) { panels_->setVisible(on); });
  add_command(menu, "Full screen", {"F11"}, [this] { setWindowState(windowState() ^ Qt::WindowFullScreen); });
  build_quality_menu(*menu.addMenu("Quality"));
}

void MainWindow::build_overlays(QMenu& menu, QToolBar& bar) {
  const auto add_layer = [&](const QString& text, const char* keys, bool Layers::*layer, const QString& tip) {
    const auto set = [this, layer](bool on) { viewport_->set_layer(layer, on); };
    add_switch(menu, text, {keys}, Layers().*layer, set)->setToolTip(tip);
  };
  add_layer("Ghost", "G", &Layers::ghost, "The plan, one second ahead");
  add_layer("Target", "T", &Layers::target, "The target and the route to it");
  add_layer("Skeleton", "K", &Layers::skeleton, "The joints");
  add_layer("Contacts", "C", &Layers::contacts, "What touches the floor or a prop");
  add_layer("Assist", "A", &Layers::assist, "The helping force in red, and the torque in amber");
  menu.addSeparator();
  add_layer("Footprints", "P", &Layers::footprints, "Left in blue, and right in amber");
  add_layer("Onion skins", "N", &Layers::onion_skins, "The body just before, in red, and just after, in green");
  add_layer("Trails", "J", &Layers::trails, "The ways that the chosen joints take, with a bead on every frame");
  QMenu& joints = *menu.addMenu("Joints with trails");
  for (const Joint joint : {kHead, kPelvis, kLeftElbow, kRightElbow, kLeftWrist, kRightWrist, kLeftKnee, kRightKnee,
                            kLeftFoot, kRightFoot}) {
    add_switch(joints, limb_label(joint) + " trail", {}, joint == kLeftWrist || joint == kRightWrist,
               [this, joint](bool on) { viewport_->set_trailed(joint, on); });
  }

  auto* overlays = new QMenu(this);
  overlays->addActions(menu.actions());
  for (QMenu* list : {&menu, overlays}) list->setToolTipsVisible(true);
  auto* button = new QToolButton;
  button->setText("Overlays ▾");
  button->setToolTip("What is drawn besides the actor and the props");
  button->setMenu(overlays);
  button->setPopupMode(QToolButton::InstantPopup);
  bar.addWidget(button);
}

void MainWindow::build_ruler_choices(QMenu& menu) {
  add_switch(menu, "Ruler in frames", {}, false, [this](bool on) { timeline_->set_ruler_in_frames(on); });
  QMenu& rates = *menu.addMenu("Frame rate");
  for (const float fps : {24.F, 25.F, 30.F, 50.F, 60.F}) {
    QAction* action = add_command(rates, QString("%1 fps").arg(fps), {}, [this, fps] { documents_.set_rate(fps); });
    action->setCheckable(true);
    session_.notifier.watch(Notifier::kTakes,
                            [this, action, fps] { action->setChecked(session_.viewfinder.rate() == fps); });
  }
}

void MainWindow::build_quality_menu(QMenu& menu) {
  auto* group = new QActionGroup(this);
  for (const auto& [text, quality] :
       std::initializer_list<std::pair<QString, std::optional<Quality>>>{{"Automatic", std::nullopt},
                                                                         {"High", Quality::High},
                                                                         {"Medium", Quality::Medium},
                                                                         {"Low", Quality::Low},
                                                                         {"Lowest", Quality::Lowest}}) {
    QAction* action = group->addAction(add_command(menu, text, {}, [this, text = text, quality = quality] {
      viewport_->canvas().set_quality(quality);
      QSettings().setValue("view/quality", text);
    }));
    action->setCheckable(true);
    action->setChecked(QSettings().value("view/quality", "Automatic") == text);
    if (action->isChecked()) viewport_->canvas().set_quality(quality);
  }
}

}  // namespace understudy
