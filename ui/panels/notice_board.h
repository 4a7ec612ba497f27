#pragma once

#include <QEvent>
#include <QLabel>
#include <QTimer>
#include <QWidget>

#include <string>

namespace understudy {

/// Shows the latest messages over the top of a widget for a few seconds. Clicks pass through it.
class NoticeBoard : public QLabel {
 public:
  explicit NoticeBoard(QWidget* parent);

  void post(const std::string& message);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  void place();

  QStringList messages_;
  QTimer timer_;
};

}  // namespace understudy
