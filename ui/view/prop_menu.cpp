#include "ui/view/prop_menu.h"

#include <QMenu>
#include <Qt>

#include "ui/look/widgets.h"
#include "ui/session/direction.h"
#include "ui/session/picking.h"
#include "ui/session/room_edits.h"

namespace understudy {

void show_prop_menu(QWidget* parent, QPoint place, Session& session, DirectTool& tool, const Pointer& pointer,
                    const std::function<void()>& on_box_chosen) {
  const std::optional<Hit> hit = pick(pointer.ray(), session.props());
  if (!hit) return;
  auto* menu = new QMenu(parent);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  const auto offer = [&](const QString& text, const Step& step) {
    menu->addAction(text, [&session, step] { order(session, step, When::Now); });
  };
  if (!hit->placed) {
    menu->addAction("Walk here", [&session, to = on_floor(hit->point)] { walk_to(session, to, When::Now); });
    offer("Get up", step_of(Verb::GetUp));
    return menu->popup(place);
  }
  const Prop& prop = hit->placed->prop;
  if (prop.type == PropType::Bag) {
    for (const Joint limb : {kRightWrist, kLeftWrist, kRightFoot, kLeftFoot}) {
      offer("Strike with the " + limb_label(limb).toLower(), step_of(Verb::Strike, prop.name, hit->point, limb));
    }
  } else if (prop.type == PropType::Box) {
    menu->addAction("Carry to…", [&tool, on_box_chosen, name = prop.name] {
      tool.choose_box(name);
      on_box_chosen();
    });
  } else if (!is_free(prop)) {
    offer("Sit", step_of(Verb::Sit, prop.name));
    offer("Lie down", step_of(Verb::Lie, prop.name));
  }
  offer("Reach here with the " + limb_label(tool.limb()).toLower(), step_of(Verb::Reach, {}, hit->point, tool.limb()));
  menu->addSeparator();
  menu->addAction("Delete", [&session, name = prop.name] { delete_prop(session, name); });
  menu->popup(place);
}

}  // namespace understudy
