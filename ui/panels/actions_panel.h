#pragma once

#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QWidget>

#include "ui/panels/job_bar.h"

namespace understudy {

/// All that the actor knows, to search and to try, and the place to teach it more.
class ActionsPanel : public QWidget {
 public:
  explicit ActionsPanel(Session& session);

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  void refresh();
  void enable_buttons();
  void try_current();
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
  QLineEdit* search_;
  QListWidget* list_;
  QLabel* count_;
  JobBar* jobs_;
  QPushButton* rename_;
  QPushButton* remove_;
};

}  // namespace understudy
