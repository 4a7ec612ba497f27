#pragma once

#include <QCompleter>
#include <QEvent>
#include <QMenu>
#include <QStringListModel>
#include <QTimer>
#include <QWidget>

#include "core/language/script.h"
#include "ui/look/marked_line.h"
#include "ui/panels/beat_row.h"
#include "ui/session/session.h"

namespace understudy {

/// Where the user types what the actor should do, and sees how it is read. It remembers earlier prompts between runs.
class PromptBar : public QWidget {
 public:
  explicit PromptBar(Session& session);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  void offer_seat(const std::string& sentence);
  void submit(bool afterwards);
  void offer_completions();
  void recall(int step);
  void fill_examples(QMenu& menu);
  void act(const QString& sentence);
  void show_reading();
  void offer_readings(std::size_t beat, QPoint place);

  Session& session_;
  MarkedLine* line_;
  BeatRow* beats_;
  QStringListModel* offers_;
  QCompleter* completer_;
  QStringList history_;  ///< Newest first.
  int recalled_ = -1;    ///< Which of them is shown; -1 for the draft.
  QString draft_;
  QTimer typing_;         ///< Runs out once the keys have paused.
  std::string read_;      ///< The text that the row of beats shows.
  Script script_;         ///< Its reading.
  QStringList examples_;  ///< What the row offers while nothing is typed.
};

}  // namespace understudy
