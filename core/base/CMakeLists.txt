understudy_library(understudy_base)
target_compile_definitions(understudy_base PRIVATE UNDERSTUDY_CHECKOUT_ASSETS="${PROJECT_SOURCE_DIR}/assets")
