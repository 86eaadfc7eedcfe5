// By this name `operator_scaling` tells `gurvits` what it is. The extension has no content.
#pragma once

namespace rimini::scaling {

inline constexpr const char* extension_name = "rimini.private.operator_scaling/1";

}  // namespace rimini::scaling
