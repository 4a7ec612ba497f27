#pragma once

#include <QCompleter>
#include <QEvent>
#include <QLineEdit>
#include <QMenu>
#include <QStringListModel>
#include <QWidget>

#include "ui/session/session.h"

namespace understudy {

/// Where the user types what the actor should do. It remembers earlier prompts between runs.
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

  Session& session_;
  QLineEdit* line_;
  QStringListModel* offers_;
  QCompleter* completer_;
  QStringList history_;  ///< Newest first.
  int recalled_ = -1;    ///< Which of them is shown; -1 for the draft.
  QString draft_;
};

}  // namespace understudy
