#include "io/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <memory>
#include <utility>

namespace rimini::cli {
namespace {

using namespace std::string_view_literals;
using Signature = std::pair<std::string_view, const char*>;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

constexpr std::array<Signature, 4> byte_order_marks{{{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                     {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                     {"\xFF\xFE", "UTF-16LE"},
                                                     {"\xFE\xFF", "UTF-16BE"}}};

constexpr std::array<Signature, 9> other_formats{
    {{"\x1F\x8B", "compressed with gzip. Unpack it, or pipe it in: zcat FILE | rimini solve PROBLEM -"},
     {"BZh91AY", "compressed with bzip2. Unpack it first"},
     {"\xFD\x37zXZ", "compressed with xz. Unpack it first"},
     {"PK\x03\x04", "a zip archive, such as .xlsx or .npz. Save the sheet as CSV, or the array with numpy.save"},
     {"\xD0\xCF\x11\xE0", "an Excel workbook. Save the sheet as CSV"},
     {"\x89HDF", "an HDF5 file. Save the array as .npy or CSV"},
     {"MATLAB 5.0 MAT", "a MATLAB file. Save the array with writematrix"},
     {"PAR1\x15", "a Parquet file. Save the table as CSV"},
     {"version https://git-lfs", "a Git LFS pointer. Fetch the data with git lfs pull"}}};

// Digits and separators are ASCII, so UTF-16 without a mark has a zero in every other byte.
const char* wide_encoding(std::string_view bytes) {
    for (const auto& [mark, name] : byte_order_marks) {
        if (bytes.starts_with(mark)) return name;
    }
    const std::string_view start = bytes.substr(0, 4096);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == 0 ? 1 : 0;
    if (zeros[1] > start.size() / 4 && zeros[0] < zeros[1] / 8 + 1) return "UTF-16LE";
    if (zeros[0] > start.size() / 4 && zeros[1] < zeros[0] / 8 + 1) return "UTF-16BE";
    return nullptr;
}

std::int64_t last_line(std::string_view text) { return 1 + std::count(text.begin(), text.end(), '\n'); }

// On failure `text` holds what came before the fault.
bool convert(std::string& bytes, const char* encoding, std::string& text) {
    iconv_t opened = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(opened) == -1) {
        refuse("the encoding ", in_quotes(encoding), " is not known. `iconv --list` names those that are.");
    }
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
    text.clear();
    char* in = bytes.data();
    std::size_t left = bytes.size();
    std::array<char, 1 << 16> buffer{};
    while (left > 0) {
        char* out = buffer.data();
        std::size_t room = buffer.size();
        const bool failed = iconv(opened, &in, &left, &out, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
        text.append(buffer.data(), out);
        if (failed) return false;
    }
    return true;
}

void convert_or_refuse(File& file, const char* encoding) {
    std::string text;
    if (!convert(file.bytes, encoding, text)) {
        refuse(file.name, ", line ", last_line(text), ": the text is cut short or is not ", encoding,
               ". Name its encoding with --encoding.");
    }
    file.bytes = std::move(text);
}

void convert_legacy(File& file, std::int64_t line, Notes& notes) {
    std::string text;
    const char* encoding = "Windows-1252";
    if (convert(file.bytes, encoding, text)) {
        file.bytes = std::move(text);
    } else {
        encoding = "ISO-8859-1";
        convert_or_refuse(file, encoding);
    }
    notes.push_back(concat(file.name, ", line ", line, " is not UTF-8, so names were read as ", encoding,
                           "; --encoding chooses another code page."));
}

// 0 if no well-formed character of several bytes starts here.
std::size_t character_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
    std::uint32_t code = lead & (0x7F >> length);
    for (std::size_t i = 1; i < length; ++i) {
        if ((text[i] & 0xC0) != 0x80) return 0;
        code = code << 6 | (text[i] & 0x3F);
    }
    const bool overlong = code < (length == 4 ? 0x10000U : length == 3 ? 0x800U : 0x80U);
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return overlong || surrogate || code > 0x10FFFF ? 0 : length;
}

}  // namespace

std::size_t valid_utf8_length(std::string_view text) {
    std::size_t at = 0;
    while (at < text.size()) {
        if (std::uint64_t word = 0; at + sizeof word <= text.size()) {
            std::memcpy(&word, text.data() + at, sizeof word);
            if ((word & 0x8080808080808080) == 0) {
                at += sizeof word;
                continue;
            }
        }
        const std::size_t length = (text[at] & 0x80) == 0 ? 1 : character_length(text.substr(at));
        if (length == 0) break;
        at += length;
    }
    return at;
}

void decode_text(File& file, const std::string& encoding, Notes& notes) {
    for (const auto& [signature, what] : other_formats) {
        if (file.bytes.starts_with(signature)) refuse(file.name, " is ", what, '.');
    }
    if (const char* known = encoding.empty() ? wide_encoding(file.bytes) : encoding.c_str()) {
        convert_or_refuse(file, known);
    }
    if (file.bytes.starts_with(utf8_mark)) file.bytes.erase(0, utf8_mark.size());
    if (file.bytes.ends_with('\x1A')) file.bytes.pop_back();  // DOS's end of file

    const std::string_view text = file.bytes;
    if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
        refuse(file.name, ", line ", last_line(text.substr(0, zero)),
               ": a zero byte, so this is not text. The formats are .npy, Matrix Market and delimited text.");
    }
    if (const std::size_t valid = valid_utf8_length(text); valid < text.size()) {
        convert_legacy(file, last_line(text.substr(0, valid)), notes);
    }
}

}  // namespace rimini::cli
