#pragma once

#include <QPushButton>
#include <QWidget>

#include "ui/browser/action_browser.h"
#include "ui/panels/job_bar.h"
#include "ui/session/session.h"

namespace understudy {

/// The browser of all that the actor knows, and the place to teach it more.
class ActionsPanel : public QWidget {
 public:
  /// It takes the browser as its own.
  ActionsPanel(Session& session, ActionBrowser* browser);

 private:
  /// Null unless the current action is a taught one.
  [[nodiscard]] const Listed* current_taught() const;
  void enable_buttons();
  void teach_range();
  void teach_file();
  void teach_whole_folder();
  void rename_current();
  void remove_current();
  /// Empty if the user gives up.
  [[nodiscard]] std::string ask_name(const QString& offered);
  /// Makes a change to the library, and tells of it or of why it failed.
  void change(const std::function<std::string()>& deed);

  Session& session_;
  ActionBrowser* browser_;
  JobBar* jobs_;
  QPushButton* rename_;
  QPushButton* remove_;
};

}  // namespace understudy
