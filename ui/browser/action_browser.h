#pragma once

#include <QComboBox>
#include <QLineEdit>
#include <QWidget>

#include "ui/browser/action_grid.h"
#include "ui/panels/timeline.h"
#include "ui/view/viewport.h"

namespace understudy {

/// All that the actor knows, by category and by search. Pointing at an action previews it in the viewport, and it can
/// be dragged there or to the timeline.
class ActionBrowser : public QWidget {
 public:
  ActionBrowser(Session& session, SegmentEditor& editor, Viewport& viewport, Timeline& timeline);
  ~ActionBrowser() override;

  /// Lists the actions afresh, as after the library has changed.
  void reload();
  /// Has the current action performed at the playhead. Nothing that is recorded is lost.
  void try_current();
  [[nodiscard]] ActionGrid& grid() const { return *grid_; }

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  void refresh();
  [[nodiscard]] bool is_on_shelf(const Listed& action);
  void preview(const Listed* action);
  void let_drag();
  [[nodiscard]] Step step_for(const Listed& action);
  void put_at(int frame, const Listed& action);

  Session& session_;
  SegmentEditor& editor_;
  Viewport& viewport_;
  Timeline& timeline_;
  PreviewStore previews_;
  QLineEdit* search_;
  QComboBox* shelf_;
  ActionGrid* grid_;
  std::map<std::string, std::size_t> categories_;  ///< Empty until one is chosen.
  QElapsedTimer since_pointed_;
  QTimer ghost_ticker_;
  Listed dragged_;
};

}  // namespace understudy
