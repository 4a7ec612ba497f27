#include "ui/panels/queue_panel.h"

#include <QCheckBox>
#include <QPushButton>
#include <QVBoxLayout>
#include <Qt>

#include "ui/dialogs/step_dialog.h"
#include "ui/look/theme.h"
#include "ui/look/widgets.h"
#include "ui/session/cast_edits.h"
#include "ui/session/direction.h"

namespace understudy {

QueuePanel::QueuePanel(Session& session)
    : session_(session),
      list_(new QListWidget),
      empty_(faint_label(
          "Nothing to do yet.\n\nType a prompt or click in the room. Hold Shift to queue one after another.")) {
  list_->setObjectName("queue");
  list_->setWordWrap(true);
  list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  empty_->setWordWrap(true);
  empty_->setAlignment(Qt::AlignCenter);
  list_->setLayout(row_of({empty_}));
  connect(list_, &QListWidget::itemDoubleClicked, this, [this] { edit_selected(); });

  auto* autoplay = new QCheckBox("Autoplay");
  autoplay->setObjectName("autoplay");
  autoplay->setToolTip("Picks a task at random whenever the queue is empty");
  connect(autoplay, &QCheckBox::clicked, this, [this](bool on) { session_.recorder.set_autoplay(on); });

  const std::array on_selection = {
      push_button("Edit…", "Change the selected step", [this] { edit_selected(); }),
      push_button("Up", "Do the selected step sooner", [this] { move_selected(-1); }),
      push_button("Down", "Do the selected step later", [this] { move_selected(1); }),
      push_button("Remove", "Drop the selected step", [this] {
        change_selected([](std::vector<Step>& queue, std::size_t index) { queue.erase(queue.begin() + index); });
      })};
  for (QPushButton* button : on_selection) {
    button->setEnabled(false);
    connect(list_, &QListWidget::currentRowChanged, button, [button](int row) { button->setEnabled(row >= 0); });
  }
  QPushButton* add = push_button("Add…", "Add a step to the end of the queue", [this] {
    if (const std::optional<Step> step = edit_step(this, {}, things_of(session_)))
      order(session_, *step, When::Afterwards);
  });
  QPushButton* stop = push_button("Stop", "Empty the queue", [this] {
    session_.recorder.set_autoplay(false);
    session_.stage.edit_queue([](std::vector<Step>& queue) { queue.clear(); });
  });

  auto* column = new QVBoxLayout(this);
  column->addWidget(list_);
  column->addLayout(row_of({on_selection[0], on_selection[1], on_selection[2], on_selection[3]}));
  column->addLayout(row_of({autoplay, add, stop}));
  session.notifier.watch(Notifier::kQueue, [this] { refresh(); });
  session.notifier.watch(Notifier::kTransport, [this, autoplay] { autoplay->setChecked(session_.stage.autoplay()); });
}

void QueuePanel::refresh() {
  const int row = list_->currentRow();
  list_->clear();
  for (const Step& step : session_.stage.status().queue) {
    const QString time = step.seconds ? QString("  (%1 s)").arg(*step.seconds, 0, 'g', 4) : QString();
    list_->addItem(QString::number(list_->count() + 1) + "   " + to_qt(describe(step)) + time);
  }
  if (list_->count() > 0) list_->item(0)->setForeground(theme::kAccent);
  list_->setCurrentRow(std::min(row, list_->count() - 1));
  empty_->setVisible(list_->count() == 0);
}

void QueuePanel::change_step(const Step& step, int row, const Change& change) {
  session_.stage.edit_queue([step, row, change](std::vector<Step>& queue) {
    for (int index = std::min(row, static_cast<int>(queue.size()) - 1); index >= 0; --index) {
      if (queue[index] == step) return change(queue, index);
    }
  });
}

void QueuePanel::change_selected(const Change& change) {
  const int row = list_->currentRow();
  if (row >= 0) change_step(session_.stage.status().queue[row], row, change);
}

void QueuePanel::move_selected(int offset) {
  const int target = list_->currentRow() + offset;
  if (target < 0 || target >= list_->count()) return;
  change_selected([offset](std::vector<Step>& queue, std::size_t index) {
    if (index + offset < queue.size()) std::swap(queue[index], queue[index + offset]);
  });
  list_->setCurrentRow(target);
}

void QueuePanel::edit_selected() {
  const int row = list_->currentRow();
  if (row < 0) return;
  const Step before = session_.stage.status().queue[row];
  if (const std::optional<Step> after = edit_step(this, before, things_of(session_))) {
    change_step(before, row, [after](std::vector<Step>& queue, std::size_t index) { queue[index] = *after; });
  }
}

}  // namespace understudy
