#pragma once

#include <QDialog>
#include <QFormLayout>
#include <QHBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QWidget>

namespace understudy {

/// A dialog of labelled rows over an accept and a cancel button. The rows scroll if the screen is too small for them.
class FormDialog : public QDialog {
 public:
  FormDialog(QWidget* parent, const QString& title, const QString& accept_text);

  [[nodiscard]] QFormLayout& form() const { return *form_; }
  /// Starts another column of rows, to the right.
  [[nodiscard]] QFormLayout& add_column();
  /// Shows why the dialog cannot be accepted, and disables its button. Empty, it lets the user go on.
  void set_problem(const QString& problem);

 protected:
  /// Gives the focus to the first field. The buttons were made first, and would have it.
  void showEvent(QShowEvent* event) override;

 private:
  QHBoxLayout* columns_;
  QFormLayout* form_;
  QLabel* problem_;
  QPushButton* accept_ = nullptr;
};

}  // namespace understudy
