#include <QAbstractItemView>
#include <QApplication>
#include <QInputDialog>
#include <QLineEdit>
#include <QListWidget>
#include <QTest>

#include "core/director/models.h"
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

TEST_F(WindowTest, SittingOnAChairThatIsNotThereOffersOne) {
  answer(QMessageBox::No);
  prompt("sit on a chair");
  EXPECT_TRUE(record_until(1, [&] { return notice().contains("no chair"); }));
  EXPECT_TRUE(take().scene.props.empty());

  answer(QMessageBox::Yes);
  prompt("sit on a chair");
  EXPECT_TRUE(record_until(1, [&] { return !queue().empty() && queue().front().verb == Verb::Sit; }));
  ASSERT_EQ(take().scene.props.size(), 1U);
  EXPECT_EQ(take().scene.props[0].type, PropType::Chair);
}

TEST_F(WindowTest, ARangeIsTaughtRenamedAndRemoved) {
  const auto name_it = [this](const QString& name) {
    on_dialog([name](QWidget& dialog) {
      dynamic_cast<QInputDialog&>(dialog).setTextValue(name);
      dynamic_cast<QInputDialog&>(dialog).accept();
    });
  };
  const auto names = [this] {
    std::vector<std::string> all;
    for (const TaughtAction& action : session_.models()->library->contents()->actions)
      all.push_back(action.names.front());
    return all;
  };
  open_glide(60);
  name_it("the glissade");
  press("Range");
  EXPECT_EQ(names(), std::vector<std::string>{"the glissade"});

  find<QLineEdit>("action search").setText("the glissade");
  name_it("the ghost walk");
  press("Rename action");
  EXPECT_EQ(names(), std::vector<std::string>{"the ghost walk"});

  find<QLineEdit>("action search").setText("the ghost walk");
  answer(QMessageBox::Yes);
  press("Remove action");
  EXPECT_TRUE(names().empty());
}

}  // namespace
}  // namespace understudy
