# Classic DKIM by Mail::DKIM. It takes `publish` and `verify` as mail-auth/src/main.rs describes them,
# and `sign` as dkimpy.py does, for RSA and without l=.
use v5.20;
use warnings;

use Crypt::OpenSSL::RSA;
use Mail::DKIM::PrivateKey;
use Mail::DKIM::Signer;
use Mail::DKIM::TextWrap;
use Mail::DKIM::Verifier;
use MIME::Base64;
use Net::DNS;

my %records;

# Stands in for the resolver, so that no query is ever sent.
package Records {
    sub send {
        my ( undef, $name, $type ) = @_;
        my $reply = Net::DNS::Packet->new( $name, $type );
        my $text  = $records{$name};
        $reply->header->rcode( defined $text ? 'NOERROR' : 'NXDOMAIN' );
        $reply->push(
            answer => Net::DNS::RR->new( name => $name, type => 'TXT', txtdata => [ unpack '(a255)*', $text ] ) )
          if defined $text;
        return $reply;
    }
    sub errorstring { return 'NOERROR' }
}
Mail::DKIM::DNS::resolver( bless {}, 'Records' );

sub feed {
    my ( $reader, $file ) = @_;
    open my $octets, '<:raw', $file or die "$file: $!";
    while ( read $octets, my $block, 1 << 16 ) {
        $reader->PRINT($block);
    }
    $reader->CLOSE;
}

sub sign {
    my ( $file, $key, $domain, $selector, $forms ) = @_;
    open my $pem, '<', $key or die "$key: $!";
    my $rsa    = Crypt::OpenSSL::RSA->new_private_key( join '', <$pem> );
    my $signer = Mail::DKIM::Signer->new(
        Algorithm => 'rsa-sha256',
        Method    => $forms,
        Domain    => $domain,
        Selector  => $selector,
        Headers   => 'Comments',
        Key       => Mail::DKIM::PrivateKey->load( Cork => $rsa ),
    );
    feed( $signer, $file );
    return encode_base64( $signer->signature->as_string . "\r\n", '' );
}

# Passes only if every signature does. The detail is the signing domains, or the fault.
sub verify {
    my ($file) = @_;
    my $verifier = Mail::DKIM::Verifier->new( Strict => 1 );
    feed( $verifier, $file );
    my @signatures = $verifier->signatures;
    for my $signature (@signatures) {
        return $signature->result, $signature->result_detail if $signature->result ne 'pass';
    }
    return @signatures ? 'pass' : 'none', join ' ', map { $_->domain } @signatures;
}

STDOUT->autoflush;
while ( my $line = <STDIN> ) {
    chomp $line;
    my ( $request, @words ) = split /\t/, $line;
    if ( $request eq 'publish' ) {
        $records{ $words[0] } = $words[1];
        say "ok\t";
    }
    elsif ( $request eq 'sign' ) {
        say "ok\t", sign(@words);
    }
    else {
        say join "\t", map { s/\s+/ /gr } verify( $words[0] );
    }
}
