<?xml version="1.0" encoding="UTF-8"?>
<!-- Written for the jmabus demo. JMA did not issue this telegram. -->
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/" xmlns:jmx_eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">
  <Control>
    <Title>津波警報・注意報・予報a</Title>
    <DateTime>2011-03-11T06:14:00Z</DateTime>
    <Status>通常</Status>
    <EditorialOffice>気象庁本庁</EditorialOffice>
    <PublishingOffice>気象庁</PublishingOffice>
  </Control>
  <Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
    <Title>大津波警報・津波警報・津波注意報</Title>
    <ReportDateTime>2011-03-11T15:14:00+09:00</ReportDateTime>
    <TargetDateTime>2011-03-11T15:14:00+09:00</TargetDateTime>
    <EventID>20110311144640</EventID>
    <InfoType>発表</InfoType>
    <Serial/>
    <InfoKind>津波警報・注意報・予報</InfoKind>
    <InfoKindVersion>1.0_1</InfoKindVersion>
    <Headline>
      <Text>予想される津波が高くなり、大津波警報の範囲を広げました。</Text>
    </Headline>
  </Head>
  <Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/seismology1/">
    <Tsunami>
      <Forecast>
        <Item><Area><Name>宮城県</Name><Code>220</Code></Area><Category><Kind><Name>大津波警報</Name><Code>52</Code></Kind><LastKind><Name>大津波警報</Name><Code>52</Code></LastKind></Category><FirstHeight><Condition>第１波の到達を確認</Condition></FirstHeight><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="１０ｍ超">10</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>岩手県</Name><Code>210</Code></Area><Category><Kind><Name>大津波警報</Name><Code>52</Code></Kind><LastKind><Name>大津波警報</Name><Code>52</Code></LastKind></Category><FirstHeight><Condition>第１波の到達を確認</Condition></FirstHeight><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="１０ｍ">10</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>福島県</Name><Code>250</Code></Area><Category><Kind><Name>大津波警報</Name><Code>52</Code></Kind><LastKind><Name>大津波警報</Name><Code>52</Code></LastKind></Category><FirstHeight><Condition>第１波の到達を確認</Condition></FirstHeight><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="１０ｍ">10</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>青森県太平洋沿岸</Name><Code>201</Code></Area><Category><Kind><Name>大津波警報：発表</Name><Code>53</Code></Kind><LastKind><Name>津波警報</Name><Code>51</Code></LastKind></Category><FirstHeight><ArrivalTime>2011-03-11T15:30:00+09:00</ArrivalTime></FirstHeight><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="５ｍ">5</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>茨城県</Name><Code>300</Code></Area><Category><Kind><Name>大津波警報：発表</Name><Code>53</Code></Kind><LastKind><Name>津波警報</Name><Code>51</Code></LastKind></Category><FirstHeight><ArrivalTime>2011-03-11T15:30:00+09:00</ArrivalTime></FirstHeight><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="５ｍ">5</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>千葉県九十九里・外房</Name><Code>310</Code></Area><Category><Kind><Name>大津波警報：発表</Name><Code>53</Code></Kind><LastKind><Name>津波警報</Name><Code>51</Code></LastKind></Category><FirstHeight><ArrivalTime>2011-03-11T15:20:00+09:00</ArrivalTime></FirstHeight><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="５ｍ">5</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>北海道太平洋沿岸東部</Name><Code>100</Code></Area><Category><Kind><Name>津波警報</Name><Code>51</Code></Kind><LastKind><Name>津波注意報</Name><Code>62</Code></LastKind></Category><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="３ｍ">3</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>北海道太平洋沿岸中部</Name><Code>101</Code></Area><Category><Kind><Name>津波警報</Name><Code>51</Code></Kind><LastKind><Name>津波警報</Name><Code>51</Code></LastKind></Category><FirstHeight><ArrivalTime>2011-03-11T15:30:00+09:00</ArrivalTime></FirstHeight><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="３ｍ">3</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>北海道太平洋沿岸西部</Name><Code>102</Code></Area><Category><Kind><Name>津波警報</Name><Code>51</Code></Kind><LastKind><Name>津波注意報</Name><Code>62</Code></LastKind></Category><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="３ｍ">3</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>青森県日本海沿岸</Name><Code>200</Code></Area><Category><Kind><Name>津波警報</Name><Code>51</Code></Kind><LastKind><Name>津波注意報</Name><Code>62</Code></LastKind></Category><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="３ｍ">3</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>千葉県内房</Name><Code>311</Code></Area><Category><Kind><Name>津波警報</Name><Code>51</Code></Kind><LastKind><Name>津波注意報</Name><Code>62</Code></LastKind></Category><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="３ｍ">3</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>伊豆諸島</Name><Code>320</Code></Area><Category><Kind><Name>津波警報</Name><Code>51</Code></Kind><LastKind><Name>津波警報</Name><Code>51</Code></LastKind></Category><FirstHeight><ArrivalTime>2011-03-11T15:20:00+09:00</ArrivalTime></FirstHeight><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="３ｍ">3</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>小笠原諸島</Name><Code>321</Code></Area><Category><Kind><Name>津波警報</Name><Code>51</Code></Kind><LastKind><Name>津波注意報</Name><Code>62</Code></LastKind></Category><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="３ｍ">3</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>相模湾・三浦半島</Name><Code>330</Code></Area><Category><Kind><Name>津波注意報</Name><Code>62</Code></Kind><LastKind><Name>津波注意報</Name><Code>62</Code></LastKind></Category><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="１ｍ">1</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>静岡県</Name><Code>380</Code></Area><Category><Kind><Name>津波注意報</Name><Code>62</Code></Kind><LastKind><Name>津波注意報</Name><Code>62</Code></LastKind></Category><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="１ｍ">1</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>愛知県外海</Name><Code>390</Code></Area><Category><Kind><Name>津波注意報</Name><Code>62</Code></Kind><LastKind><Name>津波なし</Name><Code>00</Code></LastKind></Category><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="１ｍ">1</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>三重県南部</Name><Code>400</Code></Area><Category><Kind><Name>津波注意報</Name><Code>62</Code></Kind><LastKind><Name>津波なし</Name><Code>00</Code></LastKind></Category><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="１ｍ">1</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>和歌山県</Name><Code>530</Code></Area><Category><Kind><Name>津波注意報</Name><Code>62</Code></Kind><LastKind><Name>津波なし</Name><Code>00</Code></LastKind></Category><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="１ｍ">1</jmx_eb:TsunamiHeight></MaxHeight></Item>
        <Item><Area><Name>高知県</Name><Code>610</Code></Area><Category><Kind><Name>津波注意報</Name><Code>62</Code></Kind><LastKind><Name>津波なし</Name><Code>00</Code></LastKind></Category><MaxHeight><jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="１ｍ">1</jmx_eb:TsunamiHeight></MaxHeight></Item>
      </Forecast>
    </Tsunami>
    <Earthquake>
      <OriginTime>2011-03-11T14:46:00+09:00</OriginTime>
      <ArrivalTime>2011-03-11T14:46:00+09:00</ArrivalTime>
      <Hypocenter>
        <Area>
          <Name>三陸沖</Name>
          <Code type="震央地名">288</Code>
          <jmx_eb:Coordinate>+38.1+142.9-20000/</jmx_eb:Coordinate>
        </Area>
      </Hypocenter>
      <jmx_eb:Magnitude type="Mj" condition="不明" description="Ｍ８を超える巨大地震">NaN</jmx_eb:Magnitude>
    </Earthquake>
  </Body>
</Report>
