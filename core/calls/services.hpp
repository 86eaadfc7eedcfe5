// The table of services that plugins get.
#pragma once

#include <rimini/plugin.h>

namespace rimini::core {

const rimini_host& host_services();

}  // namespace rimini::core
