/* Maps each source record with both of a comparison's targets, and pairs what they make of it. */
#include <stdlib.h>

#include "command/diff/comparison.h"
#include "map/mapper.h"

/* One record, row or paragraph that a side made. */
typedef struct product {
    mw_text id; /* empty for a row or a paragraph */
    mw_text record;
    struct product *partner;
    struct product *next_alike;
} product;

typedef struct products {
    product *items;
    size_t count;
} products;

typedef struct worker {
    mw_mapper *mappers[MW_SIDE_COUNT];
    mw_comparable_packer packers[MW_SIDE_COUNT];
    mw_problems problems; /* the mappings' own, of which only a rejection is told */
    mw_buffer scratch;
    mw_arena arena;
} worker;

static mw_status start(void *context, void **state)
{
    const mw_comparison *run = context;
    worker *self = *state = calloc(1, sizeof *self);
    for (mw_side side = 0; side < MW_SIDE_COUNT; side++) {
        if (!self || !(self->mappers[side] = mw_mapper_new(run->targets[side])))
            return mw_fail_memory(&run->job->error);
        self->packers[side] = (mw_comparable_packer){
            &run->ignored, .output = mw_target_output_of(run->targets[side])};
    }
    return MW_OK;
}

static void stop(void *state)
{
    worker *self = state;
    for (mw_side side = 0; side < MW_SIDE_COUNT; side++) {
        mw_mapper_free(self->mappers[side]);
        mw_comparable_packer_free(&self->packers[side]);
    }
    mw_problems_free(&self->problems);
    mw_buffer_free(&self->scratch);
    mw_arena_free(&self->arena);
    free(self);
}

static void tell_rejection(const mw_problems *problems, mw_side side, mw_task *task)
{
    for (size_t i = 0; i < problems->count; i++) {
        const mw_record_problem *problem = &problems->items[i];
        if (problem->rejects)
            mw_warn(&task->problems, problem->code, problem->place, "the %s mapping rejects it: %s",
                    side == MW_SIDE_OLD ? "old" : "new", problem->message.data);
    }
}

/* MW_REJECTED leaves no products. */
static mw_status make_products(worker *self, mw_side side, mw_task *task, products *made)
{
    mw_comparable_packer *packer = &self->packers[side];
    mw_mapped mapped;
    *made = (products){0};
    mw_problems_clear(&self->problems);
    mw_status status = mw_mapper_run(self->mappers[side], &task->record, &self->problems, &mapped);
    if (status == MW_REJECTED)
        tell_rejection(&self->problems, side, task);
    if (status != MW_OK)
        return status;
    made->items = MW_NEW(&self->arena, product, mapped.count);
    for (; made->items && made->count < mapped.count; made->count++) {
        const mw_record *record = &mapped.records[made->count];
        product *item = &made->items[made->count];
        self->scratch.size = 0;
        mw_comparable_pack(packer, record, &self->scratch);
        item->record = mw_arena_copy(&self->arena, mw_buffer_text(&self->scratch));
        if (packer->output->kind == MW_OUTPUT_RECORDS)
            item->id = mw_record_own_id(record);
    }
    return MW_OK;
}

/* Pairs those that are still alone, in their order, by their whole content or by identifier. */
static void find_partners(const products sides[MW_SIDE_COUNT], bool by_content, mw_arena *arena)
{
    mw_hash_table waiting = {.arena = arena};
    for (size_t i = sides[MW_SIDE_OLD].count; i-- > 0;) {
        product *old = &sides[MW_SIDE_OLD].items[i];
        mw_hash_entry *alike =
            mw_hash_add(&waiting, mw_text_key(by_content ? old->record : old->id));
        if (alike && !old->partner) {
            old->next_alike = alike->item;
            alike->item = old;
        }
    }
    for (size_t i = 0; i < sides[MW_SIDE_NEW].count; i++) {
        product *item = &sides[MW_SIDE_NEW].items[i];
        mw_hash_entry *alike =
            mw_hash_add(&waiting, mw_text_key(by_content ? item->record : item->id));
        if (alike && !item->partner && (item->partner = alike->item)) {
            item->partner->partner = item;
            alike->item = item->partner->next_alike;
        }
    }
}

/* The buffer gets a name, the one side that has the product or else MW_SIDE_COUNT, and a pair. */
static void add_products(worker *self, products made, mw_side side, mw_text source_id,
                         mw_buffer *out)
{
    for (size_t i = 0; i < made.count; i++) {
        const product *item = &made.items[i];
        if (side == MW_SIDE_OLD && item->partner)
            continue;
        mw_text name = item->id.size ? item->id : source_id;
        if (!item->id.size && made.count > 1)
            name = mw_arena_format(&self->arena, "%.*s, %s %zu", MW_SHOW(source_id),
                                   mw_output_unit(self->packers[side].output->kind), i + 1);
        mw_pack_text(out, name);
        mw_pack_number(out, item->partner ? MW_SIDE_COUNT : side);
        mw_pack_text(out, item->partner ? item->partner->record : MW_NO_TEXT);
        mw_pack_text(out, item->partner ? item->record : MW_NO_TEXT);
    }
}

static mw_status process(void *state, mw_task *task, mw_yield *yield, mw_error *error)
{
    (void)error;
    worker *self = state;
    mw_buffer *out = yield->buffers;
    products sides[MW_SIDE_COUNT];
    mw_arena_reset(&self->arena);
    task->is_skipped = true;
    for (mw_side side = 0; side < MW_SIDE_COUNT; side++) {
        mw_status status = make_products(self, side, task, &sides[side]);
        if (status != MW_OK && status != MW_REJECTED)
            return status;
        task->is_skipped &= status == MW_REJECTED;
    }
    find_partners(sides, true, &self->arena);
    find_partners(sides, false, &self->arena);
    mw_text source_id = mw_record_id(&task->record, &self->arena);
    add_products(self, sides[MW_SIDE_NEW], MW_SIDE_NEW, source_id, out);
    add_products(self, sides[MW_SIDE_OLD], MW_SIDE_OLD, source_id, out);
    return self->arena.failed || self->scratch.failed || out->failed ? MW_NO_MEMORY : MW_OK;
}

static mw_status deliver(void *run, size_t buffer_number, mw_text bytes)
{
    (void)buffer_number;
    mw_status status = MW_OK;
    for (mw_unpacker all = {bytes, false}; status == MW_OK && all.rest.size;) {
        mw_text name = mw_unpack_text(&all), records[MW_SIDE_COUNT];
        mw_side only_side = (mw_side)mw_unpack_number(&all);
        for (mw_side side = 0; side < MW_SIDE_COUNT; side++)
            records[side] = mw_unpack_text(&all);
        status = only_side == MW_SIDE_COUNT ? mw_comparison_add_pair(run, name, records)
                                            : mw_comparison_add_single(run, name, only_side);
    }
    return status;
}

mw_status mw_compare_mappings(mw_comparison *run)
{
    mw_job *job = run->job;
    mw_stage stage = {.context = run,
                      .buffer_count = 1,
                      .start = start,
                      .stop = stop,
                      .deliver = deliver,
                      .process = process};
    mw_status status = mw_pipeline_run(job, mw_input_files(job), &stage);
    if (status == MW_OK && job->results.read && job->results.skipped == job->results.read)
        return mw_fail(&job->error, MW_BAD_INPUT,
                       "both mappings reject every record, so there is nothing to compare");
    return status;
}
