#include "ui/panels/beat_row.h"

#include <QStyle>
#include <algorithm>

#include "ui/look/widgets.h"

namespace understudy {
namespace {

// Pixels.
constexpr int kChipGap = 4;
constexpr int kChipPadding = 22;
constexpr int kNarrowestChip = 44;

}  // namespace

BeatRow::BeatRow() : remark_(plain_label()) {
  setObjectName("beats");
  setFixedHeight(fontMetrics().height() + 8);
  remark_->setObjectName("remark");
  remark_->setParent(this);
}

void BeatRow::show_chips(std::vector<Chip> chips, const QString& remark) {
  constexpr std::size_t kMostChips = 40;
  constexpr std::array kKinds = {"beat", "doubtful", "offer"};
  chips_ = std::move(chips);
  chips_.resize(std::min(chips_.size(), kMostChips));
  remark_text_ = remark;
  remark_->setToolTip(remark.isEmpty() ? QString() : plain_tooltip(remark));
  for (std::size_t index = 0; index < chips_.size(); ++index) {
    if (index == buttons_.size()) {
      buttons_.push_back(push_button(QString("chip %1").arg(index + 1), {}, [this, index] {
        on_clicked(index, buttons_[index]->mapToGlobal(buttons_[index]->rect().bottomLeft()));
      }));
      buttons_.back()->setParent(this);
    }
    QPushButton& button = *buttons_[index];
    button.setToolTip(plain_tooltip(chips_[index].tip));
    const QString kind = kKinds[static_cast<std::size_t>(chips_[index].kind)];
    if (button.property("chip") == kind) continue;
    button.setProperty("chip", kind);
    button.style()->unpolish(&button);
    button.style()->polish(&button);
  }
  arrange();
}

void BeatRow::resizeEvent(QResizeEvent* /*event*/) { arrange(); }

void BeatRow::arrange() {
  constexpr int kShrinking = 8;  // Pixels at a time.
  const QFontMetrics metrics = fontMetrics();
  std::vector<int> wanted;
  wanted.reserve(chips_.size());
  for (const Chip& chip : chips_) wanted.push_back(metrics.horizontalAdvance(chip.text) + kChipPadding);
  const auto filled = [&wanted](int widest) {
    int sum = 0;
    for (const int one : wanted) sum += std::min(one, widest) + kChipGap;
    return sum;
  };
  const int room = width() - std::min(metrics.horizontalAdvance(remark_text_), width() / 3);
  const bool shares = !chips_.empty() && chips_.front().kind != Kind::Offer;
  int widest = width();
  while (shares && widest > kNarrowestChip && filled(widest) > room) widest -= kShrinking;

  int x = 0;
  for (std::size_t index = 0; index < buttons_.size(); ++index) {
    const int wide = index < chips_.size() ? std::min(wanted[index], widest) : 0;
    const bool fits = wide > 0 && x + wide <= width();
    buttons_[index]->setVisible(fits);
    if (!fits) continue;
    buttons_[index]->setText(
        plain_menu_text(metrics.elidedText(chips_[index].text, Qt::ElideRight, wide - kChipPadding + 2)));
    buttons_[index]->setGeometry(x, 0, wide, height());
    x += wide + kChipGap;
  }
  remark_->setGeometry(x + kChipGap, 0, std::max(width() - x - kChipGap, 0), height());
  remark_->setText(metrics.elidedText(remark_text_.simplified(), Qt::ElideRight, remark_->width()));
}

}  // namespace understudy
