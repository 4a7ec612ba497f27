#pragma once

#include <QLabel>
#include <QListWidget>
#include <QWidget>

#include "ui/session/session.h"

namespace understudy {

/// The running step and those that wait, to reorder, edit and remove.
class QueuePanel : public QWidget {
 public:
  explicit QueuePanel(Session& session);

 private:
  using Change = std::function<void(std::vector<Step>&, std::size_t)>;

  void refresh();
  /// Changes the queue at the selected step, wherever that has got to by the time that the stage hears of it.
  void change_selected(const Change& change);
  void change_step(const Step& step, int row, const Change& change);
  void move_selected(int offset);
  void edit_selected();

  Session& session_;
  QListWidget* list_;
  QLabel* empty_;
};

}  // namespace understudy
