# Holds a dialogue with "marcwalk convert --stream", as Koha would. Prints a line for each answer.
use strict;
use warnings;
use utf8;
use Encode qw(encode_utf8);
use IPC::Open2;
use JSON::PP;
use MARC::Record;

binmode STDOUT, ':encoding(UTF-8)';
my $pid = open2(my $answers, my $requests, $ARGV[0], qw(convert --stream --to marc21));

sub unimarc {
    my ($id, $title) = @_;
    my $record = MARC::Record->new;
    $record->leader('00000nam  2200000   450 ');
    $record->append_fields(MARC::Field->new('001', $id),
        MARC::Field->new('200', '1', ' ', a => encode_utf8($title)));
    return $record->as_usmarc;
}

sub from_json {
    my $record = MARC::Record->new;
    $record->leader($_[0]{leader});
    for my $field (@{ $_[0]{fields} }) {
        my ($tag, $content) = %$field;
        $record->append_fields(MARC::Field->new($tag, !ref $content ? $content
            : (@$content{qw(ind1 ind2)}, map { %$_ } @{ $content->{subfields} })));
    }
    return $record;
}

my $damaged = unimarc('2', 'Lost');
substr($damaged, 24, -1) =~ tr/0-9\x1e/?/;

for my $bytes (unimarc('1', 'Črni kos'), $damaged, unimarc('3', 'Žerjav')) {
    alarm 200;    # so that a missing answer fails the test instead of hanging it
    print {$requests} $bytes;
    my $answer = decode_json(scalar <$answers>);
    my @titles = map { from_json($_)->subfield('245', 'a') } @{ $answer->{targets}{marc21} };
    my $errors = grep { $_->{severity} eq 'error' } @{ $answer->{problems} };
    print join('|', @$answer{qw(id status)}, @titles, $errors ? 'error' : ()), "\n";
}
close $requests;
waitpid $pid, 0;
print 'exit ', $? >> 8, "\n";
