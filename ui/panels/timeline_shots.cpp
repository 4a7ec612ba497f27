#include <QMenu>
#include <QPolygonF>

#include "ui/look/theme.h"
#include "ui/look/widgets.h"
#include "ui/panels/timeline.h"
#include "ui/session/shot_edits.h"
#include "ui/session/take_edits.h"

// The timeline's row of cuts, and the keys of the camera that is looked through.
namespace understudy {

int Timeline::cut_at(int frame) const {
  const std::vector<CameraCut>& cuts = session_.project.take().scene.cuts;
  int shown = cuts.empty() ? -1 : 0;
  while (shown + 1 < std::ssize(cuts) && key_frame(cuts[shown + 1].at) <= frame) ++shown;
  return shown;
}

std::optional<Timeline::Grip> Timeline::shot_grip_at(double x, Row row) const {
  const auto nearest = [&](const auto& timed, int first, Grip::Kind kind) -> std::optional<Grip> {
    for (int index = first; index < std::ssize(timed); ++index) {
      if (std::abs(x - x_of(key_frame(timed[index].at))) <= kEdgeGrip) return Grip{kind, index};
    }
    return std::nullopt;
  };
  if (row == Row::Cuts) return nearest(session_.project.take().scene.cuts, 1, Grip::Kind::Cut);
  const SceneCamera* chosen = session_.viewfinder.camera();
  if (row != Row::Keys || chosen == nullptr) return std::nullopt;
  return nearest(chosen->keys, 0, Grip::Kind::CameraKey);
}

void Timeline::offer_cuts(QPoint place) {
  auto* menu = new QMenu(this);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  const int frame = session_.transport.frame();
  const int shown = cut_at(frame);
  QMenu* instead = shown < 0 ? nullptr : new QMenu("Take this shot with", menu);
  for (const SceneCamera& camera : session_.project.take().scene.cameras) {
    const QString text = plain_menu_text(to_qt(camera.name));
    const auto cut_from = [this, name = camera.name](int first) {
      return [this, name, first] {
        cut_to(session_, name, first);
        session_.viewfinder.follow_cuts();
      };
    };
    menu->addAction("Cut to " + text, this, cut_from(frame));
    if (instead != nullptr)
      instead->addAction(text, this, cut_from(key_frame(session_.project.take().scene.cuts[shown].at)));
  }
  if (instead != nullptr) {
    menu->addSeparator();
    menu->addMenu(instead);
    menu->addAction("Delete this shot", this, [this, shown] { delete_cut(session_, shown); });
  }
  menu->popup(place);
}

void Timeline::paint_shots(QPainter& painter) const {
  const Scene& scene = session_.project.take().scene;
  if (scene.cameras.empty()) return;
  const QRectF whole = bar_of(0, session_.project.last_frame(), Row::Cuts);
  painter.fillRect(whole, theme::kControl.darker(150));
  painter.setPen(theme::kFaintText);
  if (scene.cuts.empty()) painter.drawText(whole.adjusted(6, 0, -4, 0), Qt::AlignVCenter, "+ cut");
  for (std::size_t cut = 0; cut < scene.cuts.size(); ++cut) {
    const int first = cut == 0 ? 0 : key_frame(scene.cuts[cut].at);
    const int last = cut + 1 < scene.cuts.size() ? key_frame(scene.cuts[cut + 1].at) : session_.project.last_frame();
    const auto number =
        std::ranges::find(scene.cameras, scene.cuts[cut].camera, &SceneCamera::name) - scene.cameras.begin();
    const QColor colour = QColor::fromHsv(static_cast<int>((200 + 67 * number) % 360), 80, 115);
    paint_bar(painter, bar_of(first, last, Row::Cuts), colour, scene.cuts[cut].camera);
  }
  const SceneCamera* chosen = session_.viewfinder.camera();
  if (chosen == nullptr) return;
  painter.setPen(Qt::NoPen);
  painter.setBrush(theme::kAccent);
  const double level = row_box(Row::Keys).center().y() + 0.5;
  for (const CameraKey& key : chosen->keys) painter.drawEllipse(QPointF(x_of(key_frame(key.at)), level), 4, 4);
}

}  // namespace understudy
