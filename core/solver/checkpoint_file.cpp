#include "solver/checkpoint_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <boost/crc.hpp>

#include <bit>
#include <cstdio>
#include <memory>
#include <system_error>

#include <rimini/kit/arrays.hpp>

namespace rimini::core {
namespace {

constexpr std::string_view magic = "RIMINICP";
constexpr std::uint64_t format_version = 1;
constexpr std::size_t word_size = 8;

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

[[noreturn]] void fail_on_file(const char* verb, const std::string& path, int error) {
    fail(RIMINI_ERROR_FILE, "cannot ", verb, " the checkpoint ", path, ": ", std::generic_category().message(error));
}

std::uint64_t checksum(std::string_view bytes) {
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    return crc.checksum();
}

void put(std::string& bytes, std::uint64_t value) {
    for (std::size_t i = 0; i < word_size; ++i) bytes += static_cast<char>(value >> (8 * i));
}

class Reader {
public:
    Reader(std::string_view bytes, const std::string& path) : rest_(bytes), path_(path) {}

    std::string_view take(std::uint64_t count, std::size_t width = 1) {
        require(count <= rest_.size() / width);
        const std::string_view part = rest_.substr(0, count * width);
        rest_.remove_prefix(part.size());
        return part;
    }

    std::uint64_t integer() {
        const std::string_view bytes = take(word_size);
        std::uint64_t value = 0;
        for (std::size_t i = 0; i < word_size; ++i)
            value |= std::uint64_t{static_cast<unsigned char>(bytes[i])} << (8 * i);
        return value;
    }

    void require(bool holds) const {
        if (!holds) fail(RIMINI_ERROR_FILE, "the checkpoint ", path_, " is damaged; remove it to start afresh");
    }

    [[nodiscard]] std::size_t remaining() const { return rest_.size(); }

private:
    std::string_view rest_;
    const std::string& path_;
};

Checkpoint decode(std::string_view bytes, const std::string& path) {
    Reader reader(bytes, path);
    reader.take(magic.size());
    if (const std::uint64_t version = reader.integer(); version != format_version) {
        fail(RIMINI_ERROR_FILE, "the checkpoint ", path, " has format version ", version,
             ", and this library reads version ", format_version, "; it is damaged, or needs a newer Rimini");
    }
    Checkpoint checkpoint;
    checkpoint.manifold = reader.take(reader.integer());
    checkpoint.problem = reader.take(reader.integer());
    Reader numbers(reader.take(reader.integer(), word_size), path);
    reader.require(reader.remaining() == word_size &&
                   reader.integer() == checksum(bytes.substr(0, bytes.size() - word_size)));
    while (numbers.remaining() > 0) checkpoint.numbers.push_back(std::bit_cast<double>(numbers.integer()));
    const auto count = static_cast<Index>(checkpoint.numbers.size());
    reader.require(count > Checkpoint::figure_count && kit::all_finite(count, checkpoint.numbers.data()));
    for (int figure = 0; figure <= Checkpoint::seconds; ++figure) {
        reader.require(checkpoint.numbers[figure] >= 0 && checkpoint.numbers[figure] < 1e18);
    }
    return checkpoint;
}

}  // namespace

void write_checkpoint(const std::string& path, const Checkpoint& checkpoint) {
    std::string bytes(magic);
    put(bytes, format_version);
    for (const std::string* spec : {&checkpoint.manifold, &checkpoint.problem}) {
        put(bytes, spec->size());
        bytes += *spec;
    }
    put(bytes, checkpoint.numbers.size());
    for (const double number : checkpoint.numbers) put(bytes, std::bit_cast<std::uint64_t>(number));
    put(bytes, checksum(bytes));

    const std::string draft = path + ".partial";
    const File file(std::fopen(draft.c_str(), "wbe"), std::fclose);
    if (!file) fail_on_file("write", path, errno);
    if (std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() || std::fflush(file.get()) != 0 ||
        fsync(fileno(file.get())) != 0 || std::rename(draft.c_str(), path.c_str()) != 0) {
        const int error = errno;
        unlink(draft.c_str());
        fail_on_file("write", path, error);
    }
}

std::optional<Checkpoint> read_checkpoint(const std::string& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0) {
        if (errno == ENOENT) return std::nullopt;
        fail_on_file("read", path, errno);
    }
    const File file(S_ISREG(status.st_mode) ? std::fopen(path.c_str(), "rbe") : nullptr, std::fclose);
    if (!file && S_ISREG(status.st_mode)) fail_on_file("read", path, errno);
    std::string bytes(magic.size(), '\0');
    if (!file || std::fread(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() || bytes != magic) {
        fail(RIMINI_ERROR_FILE, path, " exists, and is damaged or not a Rimini checkpoint; it was left as it is");
    }
    bytes.resize(std::max<std::size_t>(status.st_size, magic.size()));
    bytes.resize(magic.size() + std::fread(bytes.data() + magic.size(), 1, bytes.size() - magic.size(), file.get()));
    return decode(bytes, path);
}

}  // namespace rimini::core
