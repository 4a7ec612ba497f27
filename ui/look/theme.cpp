#include "ui/look/theme.h"

#include <QApplication>
#include <QFont>
#include <QFontInfo>
#include <QPalette>
#include <Qt>

namespace understudy::theme {
namespace {

constexpr int kFontPixels = 12;

constexpr const char* kStyleSheet = R"(
QToolBar { border: none; padding: 0 2px; spacing: 1px; background: transparent; }
QToolBar::separator { background: $control; width: 1px; height: 1px; margin: 4px; }
QMenuBar::item { padding: 6px 8px; }
QMenuBar::item:selected { background: $control; }
QToolButton::menu-indicator { image: none; }
QToolButton:focus { background: $control; }
QToolButton { border: none; border-radius: 4px; padding: 3px 2px; background: transparent; }
QToolButton:hover { background: $control; }
QToolButton:checked { background: #463b2b; color: $accent; }
QPushButton { border: 1px solid transparent; border-radius: 4px; padding: 4px 8px; background: $control; }
QPushButton:hover { background: #434754; }
QPushButton:checked { background: #463b2b; color: $accent; }
QPushButton:focus { border-color: $faint; }
QPushButton:default, QPushButton[primary="true"] { background: $accent; color: $well; }
QPushButton:disabled, QPushButton[primary="true"]:disabled { background: #2b2d35; color: #686d79; }
QPushButton[chip] { border-radius: 9px; padding: 0; }
QPushButton[chip="beat"] { background: #31486b; }
QPushButton[chip="doubtful"] { background: #63383a; }
QPushButton[chip="offer"] { border-color: $control; background: transparent; color: #b9bdc7; }
QPushButton[chip]:hover, QPushButton[chip]:focus { border-color: $accent; color: $text; }
QLabel#remark { color: #ff9089; }
QDialog QPushButton { min-width: 64px; }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
QLineEdit, QAbstractSpinBox { border: 1px solid $control; border-radius: 4px; padding: 2px 3px; background: $well; }
QLineEdit:focus, QAbstractSpinBox:focus { border-color: $accent; }
QLineEdit#prompt { padding: 4px 8px; font-size: 14px; }
QListWidget { border: none; border-radius: 4px; padding: 2px; background: $well; outline: none; }
QListWidget::item { padding: 3px 4px; border-radius: 3px; }
QListWidget::item:selected { background: #463b2b; color: $accent; }
QListWidget QLineEdit { padding: 0; }
QCheckBox::indicator { width: 11px; height: 11px; border: 1px solid $faint; border-radius: 3px; background: $well; }
QCheckBox::indicator:checked { border-color: $accent; background: $accent; }
QCheckBox::indicator:disabled { border-color: $control; }
QTabWidget::pane { border: none; border-top: 1px solid $control; }
QTabBar::tab { padding: 6px 7px; color: $faint; background: transparent; border-bottom: 2px solid transparent; }
QTabBar::tab:selected { color: $text; border-bottom-color: $accent; }
QSlider::groove:horizontal { height: 4px; border-radius: 2px; background: $well; }
QSlider::sub-page:horizontal { border-radius: 2px; background: #a9792f; }
QSlider[centred="true"]::sub-page:horizontal { background: $well; }
QSlider::handle:horizontal { width: 12px; margin: -4px 0; border-radius: 6px; background: $text; }
QSplitter::handle { background: $well; }
QStatusBar { background: $well; }
QStatusBar::item { border: none; }
QProgressBar { border: none; border-radius: 3px; max-height: 6px; background: $control; }
QProgressBar::chunk { border-radius: 3px; background: $accent; }
QToolTip { border: 1px solid $control; padding: 4px; color: $text; background: $well; }
QLabel[faint="true"] { color: $faint; }
QLabel#notice { border-left: 3px solid $accent; padding: 8px 12px; background: $well; }
QLabel#tag { padding: 3px 7px; background: $well; }
QPushButton#diverged { border-radius: 0; padding: 8px 12px; }
)";

}  // namespace

void apply() {
  QApplication::setStyle("Fusion");
  QPalette palette(kControl, kWindow);
  for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
    palette.setColor(role, kText);
    palette.setColor(QPalette::Disabled, role, kFaintText.darker(140));
  }
  palette.setColor(QPalette::Button, kControl.darker(135));                // Fusion lightens it.
  palette.setColor(QPalette::Disabled, QPalette::Light, Qt::transparent);  // Or disabled menu items are etched with it.
  palette.setColor(QPalette::Base, kWell);
  palette.setColor(QPalette::AlternateBase, kWindow);
  palette.setColor(QPalette::PlaceholderText, kFaintText);
  palette.setColor(QPalette::Highlight, kAccent);
  palette.setColor(QPalette::HighlightedText, kWell);
  QApplication::setPalette(palette);
  QFont font = QApplication::font();
  if (QFontInfo(font).pixelSize() < kFontPixels) font.setPixelSize(kFontPixels);
  QApplication::setFont(font);

  QString sheet = kStyleSheet;
  for (const auto& [name, colour] : {std::pair{"$window", kWindow},
                                     {"$well", kWell},
                                     {"$control", kControl},
                                     {"$text", kText},
                                     {"$faint", kFaintText},
                                     {"$accent", kAccent}}) {
    sheet.replace(name, colour.name());
  }
  qApp->setStyleSheet(sheet);
}

}  // namespace understudy::theme
