#include "ui/panels/notice_board.h"

#include <Qt>

#include "ui/look/widgets.h"

namespace understudy {

NoticeBoard::NoticeBoard(QWidget* parent) : QLabel(parent) {
  setObjectName("notice");
  setTextFormat(Qt::PlainText);
  setWordWrap(true);
  setAttribute(Qt::WA_NativeWindow);
  hide();
  parent->installEventFilter(this);
  timer_.setSingleShot(true);
  connect(&timer_, &QTimer::timeout, this, [this] {
    messages_.clear();
    hide();
  });
}

void NoticeBoard::post(const std::string& message) {
  constexpr int kMostMessages = 3;
  constexpr int kLeastMilliseconds = 4000;
  constexpr int kMillisecondsPerLetter = 40;
  QString line = to_qt(message).left(600);
  line.replace(0, 1, line.left(1).toUpper());
  messages_.removeAll(line);
  messages_.append(line);
  if (messages_.size() > kMostMessages) messages_.removeFirst();
  setText(messages_.join('\n'));
  place();
  show();
  raise();
  timer_.start(kLeastMilliseconds + kMillisecondsPerLetter * static_cast<int>(line.size()));
}

void NoticeBoard::place() {
  constexpr int kInset = 12;
  constexpr int kPadding = 44;
  ensurePolished();
  const int wide = std::min(fontMetrics().size(0, text()).width() + kPadding, parentWidget()->width() - 2 * kInset);
  setGeometry((parentWidget()->width() - wide) / 2, kInset, wide, heightForWidth(wide));
}

bool NoticeBoard::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::Resize) place();
  return false;
}

}  // namespace understudy
