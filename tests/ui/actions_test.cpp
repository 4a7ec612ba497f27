#include <QAbstractItemView>
#include <QApplication>
#include <QLineEdit>
#include <QListWidget>
#include <QTest>

#include "tests/ui/window_test.h"

namespace understudy {
namespace {

TEST_F(WindowTest, TabCompletesThePromptAndAListedActionCanBeTried) {
  auto& line = find<QLineEdit>("prompt");
  line.setFocus();
  QTest::keyClicks(&line, "bow, then cartwh");
  ASSERT_NE(QApplication::activePopupWidget(), nullptr);
  QTest::keyClick(QApplication::activePopupWidget(), Qt::Key_Tab);
  EXPECT_EQ(line.text().toStdString(), "bow, then cartwheel");

  auto& search = find<QLineEdit>("action search");
  show(search);
  search.setText("applaud");
  const std::string first = find<QListWidget>("actions").item(0)->text().toStdString();
  EXPECT_TRUE(first.find("clap") != std::string::npos || first.find("applaud") != std::string::npos) << first;
  press("Try");
  EXPECT_TRUE(record_until(1, [&] { return !queue().empty() && queue().front().prompt == first; }));
}

}  // namespace
}  // namespace understudy
