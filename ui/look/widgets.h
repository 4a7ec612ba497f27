#pragma once

#include <QDoubleSpinBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QMessageBox>
#include <QPushButton>
#include <QWidget>
#include <filesystem>
#include <functional>

#include "core/motion/skeleton.h"

namespace understudy {

// Qt guesses whether a text is HTML. Whatever may hold a user's words is made here, where it is always plain.

[[nodiscard]] QLabel* plain_label(const QString& text = {});
[[nodiscard]] QLabel* faint_label(const QString& text = {});
[[nodiscard]] QString plain_tooltip(const QString& text);
[[nodiscard]] QString plain_menu_text(QString text);
QMessageBox::StandardButton ask(QWidget* parent, const QString& text, QMessageBox::StandardButtons buttons);
void complain(QWidget* parent, const QString& text);

/// Its object name is its text.
[[nodiscard]] QPushButton* push_button(const QString& text, const QString& tip, std::function<void()> on_click);
/// Reports a typed value only once it is entered.
[[nodiscard]] QDoubleSpinBox* number_field(double least, double most, int decimals, const QString& unit);
/// Shows a value without reporting it, unless the user is typing another.
void show_value(QDoubleSpinBox& field, double value);
/// For a few words. `example` is shown while it is empty.
[[nodiscard]] QLineEdit* words_field(const QString& example);
/// Reports a field's words once they have been changed and entered.
void on_entered(QLineEdit& field, const std::function<void(const std::string&)>& report);
/// Shows words, unless the user is typing others.
void show_words(QLineEdit& field, const std::string& words);
[[nodiscard]] QHBoxLayout* row_of(std::initializer_list<QWidget*> widgets);
/// The widgets must have a parent in common.
void set_tab_order(std::initializer_list<QWidget*> widgets);

[[nodiscard]] inline QString to_qt(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}
/// From sRGB, 0 to 1.
[[nodiscard]] inline QColor to_qt_colour(const Vec3& colour) {
  return QColor::fromRgbF(colour.x(), colour.y(), colour.z());
}
[[nodiscard]] QString from_path(const std::filesystem::path& path);
[[nodiscard]] std::filesystem::path to_path(const QString& text);
/// "left_knee" as "Left knee".
[[nodiscard]] QString as_title(std::string_view name);
[[nodiscard]] QString limb_label(Joint limb);
/// Minutes and seconds, such as 1:07.5.
[[nodiscard]] QString clock_text(double seconds, int decimals);

}  // namespace understudy
