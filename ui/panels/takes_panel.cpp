#include "ui/panels/takes_panel.h"

#include <QHBoxLayout>
#include <QSizePolicy>
#include <QVBoxLayout>
#include <Qt>

#include "ui/look/widgets.h"
#include "ui/session/take_edits.h"

namespace understudy {

TakesPanel::TakesPanel(Session& session) : session_(session), list_(new QListWidget), compare_(new QComboBox) {
  list_->setObjectName("takes");
  connect(list_, &QListWidget::currentRowChanged, this, [this](int row) {
    if (row >= 0) session_.selection.show_take(row);
  });
  connect(list_, &QListWidget::itemChanged, this, [this](QListWidgetItem* item) {
    rename_take(session_, list_->row(item), item->text().toStdString());
    refresh();
  });
  compare_->setObjectName("compare");
  compare_->setToolTip("Draws another take as a green ghost, frame for frame");
  compare_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  connect(compare_, &QComboBox::activated, this,
          [this] { session_.selection.compare_with(compare_->currentData().toInt()); });

  auto* column = new QVBoxLayout(this);
  column->addWidget(list_);
  column->addLayout(row_of({
      push_button("New", "Start again in the same room", [this] { new_take(session_); }),
      push_button("Copy", "Duplicate this take", [this] { duplicate_take(session_); }),
      push_button("Rename", "Rename this take (double click)", [this] { list_->editItem(list_->currentItem()); }),
      push_button("Delete", "Delete this take", [this] { delete_take(session_); }),
  }));
  QHBoxLayout* comparison = row_of({faint_label("Compare with"), compare_});
  comparison->setStretch(1, 1);
  column->addLayout(comparison);
  session.notifier.watch(Notifier::kTakes, [this] { refresh(); });
}

// Items are reused, because this also runs from within their own signals.
void TakesPanel::refresh() {
  const Project& project = session_.project.contents();
  const int count = static_cast<int>(project.takes.size());
  const QSignalBlocker quiet(list_);
  while (list_->count() > count) delete list_->takeItem(count);
  compare_->clear();
  compare_->addItem("Nothing", -1);
  for (int row = 0; row < count; ++row) {
    if (row == list_->count()) list_->addItem(QString());
    QListWidgetItem* item = list_->item(row);
    item->setFlags(item->flags() | Qt::ItemIsEditable);
    item->setText(to_qt(project.takes[row].name));
    if (row != project.current) compare_->addItem(item->text(), row);
  }
  list_->setCurrentRow(project.current);
  compare_->setCurrentIndex(std::max(compare_->findData(session_.selection.compared()), 0));
}

}  // namespace understudy
