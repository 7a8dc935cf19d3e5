# For find_package(localcc), which gives the target localcc::localcc.
# The paths are relative to this file, so the installed tree may be moved.
if(NOT TARGET localcc::localcc)
  get_filename_component(_localcc_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
  add_library(localcc::localcc SHARED IMPORTED)
  set_target_properties(localcc::localcc PROPERTIES
    IMPORTED_LOCATION "${_localcc_prefix}/lib/liblocalcc.so.1"
    IMPORTED_SONAME "liblocalcc.so.1"
    INTERFACE_INCLUDE_DIRECTORIES "${_localcc_prefix}/include")
  unset(_localcc_prefix)
endif()
