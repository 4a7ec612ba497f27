understudy_test(director_test understudy_director)
target_compile_definitions(director_test PRIVATE UNDERSTUDY_TEST_FOLDER="${PROJECT_SOURCE_DIR}/tests")
