#include "planner/tally.h"

namespace toric {
namespace {

class StreamJob : public Job {
 public:
  StreamJob(std::shared_ptr<const Stream> stream, std::shared_ptr<const Tally> tally)
      : stream_(std::move(stream)), tally_(std::move(tally)) {}

  Data fields() const override {
    Data::List all = stream_->fields().list();
    all.push_back(tally_->fields());
    return all;
  }
  std::vector<Data> whole() const override { return {stream_->whole()}; }

  Slice run(std::vector<Data> units, int threads, Clock::time_point deadline) const override {
    Slice slice;
    auto make = [&] { return tally_->accumulator(); };
    for (auto& part : stream_->share_out(std::move(units), *tally_, threads, deadline, slice, make)) {
      add(slice.totals, part->totals());
    }
    return slice;
  }
  double sample(const Data& unit, WordStream& random) const override { return stream_->sample(unit, *tally_, random); }
  std::vector<Probe> probe(const std::vector<Data>& units, double effort, WordStream& random) const override {
    return stream_->probe(units, effort, *tally_, random);
  }

  void add(Totals& sum, const Totals& part) const override { tally_->add(sum, part); }
  Data answer(const Totals& totals) const override { return tally_->answer(totals); }
  std::shared_ptr<const Job> again(const Totals& totals) const override {
    auto other = stream_->again(*tally_);
    return stream_job(other ? other : stream_, tally_->again(totals));
  }

 private:
  std::shared_ptr<const Stream> stream_;
  std::shared_ptr<const Tally> tally_;
};

}  // namespace

std::shared_ptr<const Job> stream_job(std::shared_ptr<const Stream> stream, std::shared_ptr<const Tally> tally) {
  return std::make_shared<StreamJob>(std::move(stream), std::move(tally));
}

std::shared_ptr<const Tally> tally_in(const Data& job_fields) {
  const Data& fields = job_fields[job_fields.list().size() - 1];
  return Registry<QuestionKind>::named(fields[0].word()).restore(fields);
}

}  // namespace toric
