#pragma once

#include <QToolButton>
#include <QWidget>

#include "ui/view/viewport.h"

namespace understudy {

/// Pictures of the kinds of prop. A click adds one near the actor, and a drag puts it anywhere in the viewport.
class PropPalette : public QWidget {
 public:
  /// `on_added` is called once a prop has been added; `import_mesh` asks for a model and adds it.
  PropPalette(Session& session, Viewport& viewport, std::function<void()> on_added,
              const std::function<void()>& import_mesh);

 private:
  [[nodiscard]] QToolButton* add_tile(const QString& name, const Mesh& look);
  void add_kind(const Prop& prop);
  /// A prop as it would be if dropped at a place on the screen.
  [[nodiscard]] std::optional<Prop> dropped(Prop prop, QPoint on_screen) const;

  Session& session_;
  Viewport& viewport_;
  std::function<void()> on_added_;
};

}  // namespace understudy
