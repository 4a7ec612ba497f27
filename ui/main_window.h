#pragma once

#include <QAction>
#include <QCloseEvent>
#include <QDragEnterEvent>
#include <QDropEvent>
#include <QElapsedTimer>
#include <QKeySequence>
#include <QLabel>
#include <QMainWindow>
#include <QMenu>
#include <QSplitter>
#include <QTabWidget>
#include <QTimer>
#include <QToolBar>
#include <map>

#include "ui/files/documents.h"
#include "ui/panels/prompt_bar.h"
#include "ui/panels/timeline.h"
#include "ui/view/arrange_tool.h"
#include "ui/view/direct_tool.h"
#include "ui/view/force_tools.h"
#include "ui/view/key_tools.h"
#include "ui/view/pose_tool.h"
#include "ui/view/steer_tool.h"
#include "ui/view/viewport.h"
#include "ui/view/wall_tool.h"

namespace understudy {

/// Lays out the viewport, the prompt bar, the timeline and the panels around a session, and keeps its clock.
/// Its menus and tool bars are built in main_window_menus.cpp and main_window_view.cpp.
class MainWindow : public QMainWindow {
 public:
  /// The session must outlive the window.
  explicit MainWindow(Session& session);
  ~MainWindow() override;

  [[nodiscard]] Documents& documents() { return documents_; }
  [[nodiscard]] Viewport& viewport() const { return *viewport_; }

 protected:
  bool event(QEvent* event) override;
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  void build_file_menu();
  void build_edit_menu();
  void build_take_menu(QToolBar& bar);
  void build_segment_menu();
  void list_cues(QMenu& menu);
  void build_cast_menu();
  void build_playback_menu(QToolBar& bar, QToolBar& pace_bar);
  void build_tools_menu(QToolBar& bar, QToolBar& top_bar);
  void build_view_menu(QToolBar& bar);
  void build_overlays(QMenu& menu, QToolBar& bar);
  void build_ruler_choices(QMenu& menu);
  void build_quality_menu(QMenu& menu);
  void build_help_menu();
  static void put_on_bar(QToolBar& bar, QAction* action, const QString& tip, const QString& short_text = {});
  /// A menu item that also works while the menu is closed. Its object name is its text.
  QAction* add_command(QMenu& menu, const QString& text, const QKeySequence& keys, const std::function<void()>& run);
  /// The same for a switch that is remembered between runs. `set` is called at once.
  QAction* add_switch(QMenu& menu, const QString& text, const QKeySequence& keys, bool fallback,
                      const std::function<void(bool)>& set);

  void build_panels();
  void build_status_bar();
  void connect_viewport();
  void edit_selected_step();
  void keep_time();
  void choose_tool(Tool& tool);
  void restore_layout();
  void save_layout() const;

  Session& session_;
  DirectTool direct_;
  ArrangeTool arrange_;
  ShoveTool shove_;
  ThrowTool throw_;
  PinTool pin_;
  PathTool path_;
  PoseTool pose_;
  WallTool wall_;
  std::map<const Tool*, QAction*> tool_actions_;
  QAction* follow_ = nullptr;

  Viewport* viewport_;
  SteerTool steer_;
  PromptBar* prompt_;
  JobBar* jobs_;
  SegmentEditor editor_;
  Timeline* timeline_;
  QLabel* hint_;
  QSplitter* columns_;
  QSplitter* panels_;
  QTabWidget* work_tabs_;
  QTabWidget* parameter_tabs_;
  Documents documents_;

  QTimer ticker_;
  QElapsedTimer since_tick_;
};

}  // namespace understudy
