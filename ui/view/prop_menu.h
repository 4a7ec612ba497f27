#pragma once

#include <QWidget>

#include "ui/view/direct_tool.h"

namespace understudy {

/// Pops up every order that suits what is under the pointer. `on_box_chosen` is called when the tool then needs a
/// click that says where a box goes.
void show_prop_menu(QWidget* parent, QPoint place, Session& session, DirectTool& tool, const Pointer& pointer,
                    const std::function<void()>& on_box_chosen);

}  // namespace understudy
