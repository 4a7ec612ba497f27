#include "ui/panels/job_bar.h"

#include <QApplication>
#include <QHBoxLayout>
#include <QPushButton>

#include "ui/look/widgets.h"

namespace understudy {

JobBar::JobBar(const Notifier& notifier) : notifier_(notifier), title_(plain_label()), bar_(new QProgressBar) {
  setObjectName("job");
  bar_->setTextVisible(false);
  bar_->setFixedWidth(140);
  QPushButton* cancel = push_button("Cancel", "Stop, and leave everything as it was", [this] { cancelled_ = true; });
  cancel->setStyleSheet("QPushButton { padding: 0 8px; }");
  QHBoxLayout* row = row_of({title_, bar_, cancel});
  row->setContentsMargins(0, 0, 8, 0);
  row->setSpacing(8);
  setLayout(row);
  hide();
  timer_.setInterval(50);
  connect(&timer_, &QTimer::timeout, this, [this] { poll(); });
}

JobBar::~JobBar() {
  cancelled_ = true;
  if (busy()) outcome_.wait();
}

void JobBar::start(const QString& title, Job job) {
  if (busy()) return notifier_.notice(title_->text().toStdString() + " is still under way. Wait for it, or cancel it.");
  share_ = 0;
  cancelled_ = false;
  outcome_ = std::async(std::launch::async, std::move(job), Progress([this](float share) {
                          share_ = share;
                          return !cancelled_;
                        }));
  title_->setText(title);
  bar_->setValue(0);
  show();
  timer_.start();
}

void JobBar::poll() {
  bar_->setValue(qRound(100 * share_));
  // A dialog may be about the current take, which a finished job can change.
  if (QApplication::activeModalWidget() != nullptr) return;
  if (outcome_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
  timer_.stop();
  hide();
  const QString title = title_->text();
  try {
    outcome_.get()();
  } catch (const Cancelled&) {
    notifier_.notice(title.toStdString() + " was cancelled.");
  } catch (const std::exception& error) {
    complain(window(), title + " failed: " + error.what());
  }
}

}  // namespace understudy
