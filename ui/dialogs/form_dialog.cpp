#include "ui/dialogs/form_dialog.h"

#include <QDialogButtonBox>
#include <QShowEvent>
#include <QVBoxLayout>

#include "ui/look/theme.h"
#include "ui/look/widgets.h"

namespace understudy {

FormDialog::FormDialog(QWidget* parent, const QString& title, const QString& accept_text)
    : QDialog(parent), form_(new QFormLayout), problem_(plain_label()) {
  setWindowTitle(title);
  setMinimumWidth(420);
  problem_->setWordWrap(true);
  problem_->setStyleSheet("color: " + theme::kAlarm.lighter(120).name());
  auto* buttons = new QDialogButtonBox(this);  // Only a button that is in the dialog can become its default.
  buttons->addButton("Cancel", QDialogButtonBox::RejectRole)->setAutoDefault(false);
  accept_ = buttons->addButton(accept_text, QDialogButtonBox::AcceptRole);
  accept_->setDefault(true);
  connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(16, 16, 16, 12);
  column->addLayout(form_);
  column->addWidget(problem_);
  column->addWidget(buttons);
}

void FormDialog::showEvent(QShowEvent* event) {
  QDialog::showEvent(event);
  if (event->spontaneous() || (focusWidget() != nullptr && qobject_cast<QPushButton*>(focusWidget()) == nullptr))
    return;
  for (int row = 0; row < form_->rowCount(); ++row) {
    QLayoutItem* item = form_->itemAt(row, QFormLayout::FieldRole);
    while (item != nullptr && item->layout() != nullptr) item = item->layout()->itemAt(0);
    QWidget* field = item != nullptr ? item->widget() : nullptr;
    if (field != nullptr && field->isEnabled() && field->isVisibleTo(this) && field->focusPolicy() != Qt::NoFocus)
      return field->setFocus();
  }
}

void FormDialog::set_problem(const QString& problem) {
  problem_->setText(problem);
  accept_->setEnabled(problem.isEmpty());
}

}  // namespace understudy
